package org.relaxmap.engine.solver;

import java.util.List;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.GaussianBlur;

/** The phase of each contrast's blurred image. Once it is divided out, the contrasts look alike. */
final class SmoothPhase {
    private static final double SIGMA_MM = 2;
    private static final float ONE = Short.MAX_VALUE;

    private final Compute compute;
    private final Support support;
    private final Shape box;
    private final List<GaussianBlur> blurs;

    /** The cosine and the sine in 16 bits each, in the support's rows alone. Both are zero outside the support. */
    private final List<int[]> packed;

    SmoothPhase(Problem problem) {
        compute = problem.compute();
        support = problem.encoding().support();
        box = problem.encoding().box();
        Vec3 voxel = problem.voxelMm();
        blurs = compute.perWorker(
                () -> new GaussianBlur(compute.kernels(), box, sigma(voxel.x()), sigma(voxel.y()), sigma(voxel.z())));
        packed = compute.allocate(problem.encoding().contrasts(), () -> new int[support.packedSize()]);
    }

    /** In voxels. On a coarse grid it must still average neighbours, or the phase would follow the noise. */
    private static double sigma(double voxelMm) {
        return Math.clamp(SIGMA_MM / voxelMm, 1, 6);
    }

    /** Overwrites {@code space}. */
    void learn(int worker, int contrast, ComplexArray image, ComplexArray space) {
        blurs.get(worker).apply(image.re(), space.re());
        blurs.get(worker).apply(image.im(), space.im());
        int[] target = packed.get(contrast);
        for (int x = 0; x < box.nx(); x++) {
            int shift = support.rows(x).packedAt() - support.rows(x).at();
            support.forEachSpan(x, (from, to) -> {
                compute.kernels().normalise(space, from, to);
                pack(space.re(), space.im(), from, to, target, shift);
            });
        }
    }

    private static void pack(float[] cos, float[] sin, int from, int to, int[] target, int shift) {
        for (int i = from; i < to; i++) {
            target[i + shift] = (int) (ONE * cos[i]) << 16 | ((int) (ONE * sin[i]) & 0xFFFF);
        }
    }

    /** Multiplies the support's rows by the phase, or divides them by it if {@code sign} is −1. */
    void turn(int contrast, float sign, ComplexArray image) {
        for (Support.Rows rows : support.rows()) {
            int end = rows.at() + rows.length();
            compute.kernels().turn(packed.get(contrast), rows.packedAt(), sign, image, rows.at(), end);
        }
    }
}
