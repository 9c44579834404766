package org.relaxmap.engine.encoding;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.LineTable;
import org.relaxmap.numerics.transform.RigidWarp;

/** Carries an image between the pose in which it is solved and the scanner's frame, where the coils are. */
public final class PoseFrame {
    /** The complex images of one contrast that it holds. */
    public static final int IMAGES = 2;

    private final Projector projector;
    private final RigidWarp warp;
    private final ComplexArray moved;
    private final ComplexArray returning;
    private final List<ComplexArray> planeScratch;

    /** The lines of a contrast that were taken in one pose. */
    record Posed(LineTable table, RigidMove pose) {}

    public PoseFrame(Projector projector) {
        this.projector = projector;
        warp = projector.newWarp();
        moved = ComplexArray.zeros(projector.box().size());
        returning = ComplexArray.zeros(projector.box().size());
        planeScratch = projector
                .compute()
                .perWorker(() -> ComplexArray.zeros(projector.box().planeSize()));
    }

    /** The image as the coils saw it. It is valid until the next call, and not to be changed. */
    public ComplexArray seenAt(RigidMove pose, ComplexArray image) {
        if (pose.isNone()) {
            return image;
        }
        projector
                .compute()
                .parallel()
                .forEach(2, part -> System.arraycopy(image.part(part), 0, moved.part(part), 0, image.re().length));
        warp.apply(pose, moved);
        return moved;
    }

    /** Space in the scanner's frame to add a back-projection to. It is zero until then, and after {@link #bringBack}. */
    public ComplexArray returning() {
        return returning;
    }

    /** Adds {@link #returning}, weighted, to the support of an image. */
    public void bringBack(RigidMove pose, float weight, ComplexArray image) {
        warp.undo(pose, returning);
        projector.compute().parallel().forEach(projector.box().nx(), x -> {
            addOnSupport(x, weight, returning, image);
            clearPlane(returning, x);
        });
    }

    /** Passes on the planes of the weighted sum of AᴴA image over these segments, as {@link Encoding#normal} does. */
    void normal(
            PlaneNormal normal,
            int contrast,
            List<Posed> posedLines,
            float weight,
            Planes images,
            Encoding.PlaneSink sink) {
        int size = projector.box().planeSize();
        for (int s = 0; s < posedLines.size(); s++) {
            Posed segment = posedLines.get(s);
            boolean last = s == posedLines.size() - 1;
            Parallel.Body take = (worker, x) -> {
                addOnSupport(x, weight, moved, returning);
                if (last) {
                    copyPlane(returning, x, planeScratch.get(worker), 0);
                    clearPlane(returning, x);
                    sink.accept(worker, contrast, x, planeScratch.get(worker));
                }
            };
            Parallel.Body encode = (worker, x) -> {
                normal.apply(worker, contrast, x, segment.table, moved, x * size, planeScratch.get(worker));
                copyPlane(planeScratch.get(worker), 0, moved, x);
            };
            if (segment.pose.isNone()) {
                projector.compute().parallel().forEach(projector.box().nx(), (worker, x) -> {
                    images.copyPlane(contrast, x, moved, x * size);
                    encode.run(worker, x);
                    take.run(worker, x);
                });
            } else {
                warp.thereAndBack(
                        segment.pose,
                        moved,
                        x -> projector.coilsAt(x) > 0,
                        (_, x) -> images.copyPlane(contrast, x, moved, x * size),
                        encode,
                        take);
            }
        }
    }

    private void addOnSupport(int x, float weight, ComplexArray source, ComplexArray target) {
        Kernels kernels = projector.compute().kernels();
        projector.support().forEachSpan(x, (from, to) -> {
            kernels.combine(1, target.re(), from, weight, source.re(), from, target.re(), from, to - from);
            kernels.combine(1, target.im(), from, weight, source.im(), from, target.im(), from, to - from);
        });
    }

    private void copyPlane(ComplexArray source, int sourceX, ComplexArray target, int targetX) {
        int size = projector.box().planeSize();
        System.arraycopy(source.re(), sourceX * size, target.re(), targetX * size, size);
        System.arraycopy(source.im(), sourceX * size, target.im(), targetX * size, size);
    }

    private void clearPlane(ComplexArray image, int x) {
        int size = projector.box().planeSize();
        Arrays.fill(image.re(), x * size, (x + 1) * size, 0);
        Arrays.fill(image.im(), x * size, (x + 1) * size, 0);
    }
}
