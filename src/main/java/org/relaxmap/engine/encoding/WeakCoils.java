package org.relaxmap.engine.encoding;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.LineTable;

/**
 * The virtual coils that hold little of the signal, but cost as much as the others. Their part of AᴴAx changes little
 * from one iteration to the next, so it is kept and only renewed now and then. The images still converge to those of
 * all coils. Until the first renewal it is their part of Aᴴy, which leaves them out of the gradient.
 */
final class WeakCoils implements PlaneNormal {

    /** The first images are so far from the last that the strong coils lead the way alone. */
    private static final int SILENT_STEPS = 3;

    private static final int STEPS_BETWEEN_RENEWALS = 10;

    private static final int STEPS_TO_FOLLOW = 3;

    /** A late correction overshoots under momentum, so later renewals go only this share of the way. */
    private static final float RENEWED_SHARE = 0.7f;

    /** Where they hold more of a voxel's sensitivity, the images could swing even so, and that plane does not lag. */
    private static final double MAX_LOCAL_SHARE = 0.35;

    private final Projector projector;
    private final Kernels kernels;
    private final int strongCount;
    private final Projector strong;
    private final Projector weak;
    private final Packed kept;

    /** A contrast in several poses would need a kept image for each, so it always uses all coils. */
    private final BitSet admitted = new BitSet();

    private final boolean[] planeLags;

    /** A plane for each worker. */
    private final List<float[]> spare;

    /** For each contrast and plane, ‖Ax‖² of these coils for the image whose part is kept; at first, ‖y‖². */
    private final double[][] keptEnergy;

    /** Likewise, what ‖Ax‖² has gained since then, to first order, beyond what the kept image shows. */
    private final double[][] gainedEnergy;

    private long samples;
    private int steps;

    WeakCoils(Projector projector, int strongCount, int contrasts) {
        this.projector = projector;
        this.strongCount = strongCount;
        kernels = projector.compute().kernels();
        strong = projector.ofCoils(0, strongCount);
        weak = projector.ofCoils(strongCount, projector.coils());
        planeLags = new boolean[projector.box().nx()];
        projector
                .compute()
                .parallel()
                .forEach(planeLags.length, x -> planeLags[x] = weak.largestPower(x) <= MAX_LOCAL_SHARE);
        spare = projector.compute().perWorker(() -> new float[projector.box().planeSize()]);
        kept = new Packed(projector, 2 * contrasts);
        keptEnergy = new double[contrasts][projector.box().nx()];
        gainedEnergy = new double[contrasts][projector.box().nx()];
    }

    /** Announces a contrast that has one pose, whose planes are then given to {@link #backProject}. */
    void admit(int contrast, LineTable lines) {
        admitted.set(contrast);
        for (int x = 0; x < projector.box().nx(); x++) {
            samples += planeLags[x] ? (long) lines.count() * Math.max(0, projector.coilsAt(x) - strongCount) : 0;
        }
    }

    /** Adds Aᴴ of all coils' samples to plane x of an image, which is zero there. */
    void backProject(int worker, int contrast, int x, LineTable lines, ComplexMatrix plane, ComplexArray image) {
        if (!planeLags[x]) {
            projector.addAdjoint(worker, x, lines, plane, image);
            return;
        }
        weak.addAdjoint(worker, x, lines, plane, image);
        int count = projector.coilsAt(x) - strongCount;
        for (int part = 0; part < 2; part++) {
            kept.write(
                    2 * contrast + part,
                    x,
                    image.part(part),
                    projector.support().rows(x).at());
            for (int line = 0; count > 0 && line < lines.count(); line++) {
                int at = plane.index(line, strongCount) + part * plane.toImaginary();
                keptEnergy[contrast][x] += kernels.dot(plane.data(), at, plane.data(), at, count);
            }
        }
        strong.addAdjoint(worker, x, lines, plane, image);
    }

    @Override
    public void apply(
            int worker, int contrast, int x, LineTable lines, ComplexArray image, int at, ComplexArray result) {
        if (!admitted.get(contrast) || !planeLags[x]) {
            projector.setNormal(worker, x, lines, image, at, result);
            return;
        }
        Support.Rows rows = projector.support().rows(x);
        boolean due = steps >= SILENT_STEPS && (steps - SILENT_STEPS) % STEPS_BETWEEN_RENEWALS == 0;
        kept.copyPlane(contrast, x, result, 0);
        if (due) {
            double overlap = dot(rows, image, at, result);
            weak.setNormal(worker, x, lines, image, at, result);
            float share = steps == SILENT_STEPS ? 1 : RENEWED_SHARE;
            keptEnergy[contrast][x] = share * share * dot(rows, image, at, result)
                    + (1 - share) * (2 * share * overlap + (1 - share) * keptEnergy[contrast][x]);
            for (int part = 0; part < 2; part++) {
                renew(2 * contrast + part, x, share, result.part(part), spare.get(worker));
            }
        }
        gainedEnergy[contrast][x] = dot(rows, image, at, result) - keptEnergy[contrast][x];
        strong.addNormal(worker, x, lines, image, at, result);
    }

    /** Leaves the kept plane in {@code fresh} too. */
    private void renew(int index, int x, float share, float[] fresh, float[] old) {
        int at = projector.support().rows(x).inPlane();
        kept.read(index, x, old, at);
        kernels.combine(
                share,
                fresh,
                at,
                1 - share,
                old,
                at,
                fresh,
                at,
                projector.support().rows(x).length());
        kept.write(index, x, fresh, at);
    }

    private double dot(Support.Rows rows, ComplexArray image, int at, ComplexArray plane) {
        int first = rows.inPlane();
        return kernels.dot(image.re(), at + first, plane.re(), first, rows.length())
                + kernels.dot(image.im(), at + first, plane.im(), first, rows.length());
    }

    /**
     * Ends a step, and corrects the ‖y − Ax‖² that was found as if {@link #apply} were exact. While these coils are
     * silent, their samples are taken to be fitted as well as the others.
     */
    double endStep(double residualEnergy, long allSamples) {
        double energy = residualEnergy
                + Arrays.stream(gainedEnergy).flatMapToDouble(Arrays::stream).sum();
        return steps++ < SILENT_STEPS ? energy * allSamples / (allSamples - samples) : energy;
    }

    /** Whether the images have had some steps to follow them. */
    boolean areHeard() {
        return steps > SILENT_STEPS + STEPS_TO_FOLLOW;
    }
}
