package org.relaxmap.engine.solver;

import java.util.List;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.GaussianBlur;

/** The phase of each contrast's blurred image. Once it is divided out, the contrasts look alike. */
final class SmoothPhase {
    private static final double SIGMA_MM = 2;

    private final Compute compute;
    private final Support support;
    private final Shape box;
    private final List<GaussianBlur> blurs;

    /** A plane of the blur, for each worker. */
    private final List<ComplexArray> planes;

    /** As {@link Kernels#quarterTangents} gives them. */
    private final Packed tangents;

    SmoothPhase(Problem problem) {
        compute = problem.compute();
        support = problem.encoding().support();
        box = problem.encoding().box();
        Vec3 voxel = problem.voxelMm();
        blurs = compute.perWorker(
                () -> new GaussianBlur(compute.kernels(), box, sigma(voxel.x()), sigma(voxel.y()), sigma(voxel.z())));
        planes = compute.perWorker(() -> ComplexArray.zeros(blurs.getFirst().planeSize()));
        tangents = problem.encoding().newPacked(problem.encoding().contrasts());
    }

    /** In voxels. On a coarse grid it must still average neighbours, or the phase would follow the noise. */
    private static double sigma(double voxelMm) {
        return Math.clamp(SIGMA_MM / voxelMm, 1, 6);
    }

    void learn(int worker, int contrast, ComplexArray image) {
        GaussianBlur blur = blurs.get(worker);
        ComplexArray plane = planes.get(worker);
        for (int x = 0; x < box.nx(); x++) {
            int start = x * box.planeSize();
            for (int part = 0; part < 2 && start % blur.planeSize() == 0; part++) {
                blur.applyToPlane(image.part(part), start / blur.planeSize(), plane.part(part), 0);
            }
            int at = start % blur.planeSize() + support.rows(x).inPlane();
            compute.kernels().quarterTangents(plane, at, at + support.rows(x).length());
            tangents.write(contrast, x, plane.re(), at);
        }
    }

    /** Divides the support's rows by the phase. */
    void remove(int worker, int contrast, ComplexArray image) {
        for (int x = 0; x < box.nx(); x++) {
            turn(worker, contrast, x, -1, image);
        }
    }

    /** Multiplies the support by the phase, and clears the rest of its rows. */
    void restore(int worker, int contrast, ComplexArray image) {
        for (int x = 0; x < box.nx(); x++) {
            turn(worker, contrast, x, 1, image);
            support.clearOutside(x, image.re());
            support.clearOutside(x, image.im());
        }
    }

    private void turn(int worker, int contrast, int x, float sign, ComplexArray image) {
        float[] own = planes.get(worker).re();
        Support.Rows rows = support.rows(x);
        tangents.read(contrast, x, own, 0);
        compute.kernels().turn(own, sign, image, rows.at(), rows.at() + rows.length());
    }
}
