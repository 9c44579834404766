package org.relaxmap.engine.solver;

import java.util.List;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.mri.signal.VoxelFit;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

/** The running fit of every voxel, which tells a method what magnitudes the physics expects. */
public final class ModelPrior {
    private final Problem problem;
    private final VoxelFit.Running maps;
    private final List<Scratch> scratch;

    private record Scratch(VoxelFit fit, int[] voxels, float[][] measured, float[][] fitted) {}

    public ModelPrior(Problem problem) {
        this.problem = problem;
        Shape box = problem.encoding().box();
        maps = VoxelFit.Running.start(problem.b1());
        int contrasts = problem.encoding().contrasts();
        scratch = problem.compute()
                .perWorker(() -> new Scratch(
                        new VoxelFit(problem.protocol()),
                        new int[box.planeSize()],
                        new float[contrasts][box.planeSize()],
                        new float[contrasts][box.planeSize()]));
    }

    /** In plane x, takes a step of the fit, and moves each magnitude by this share of the way to the model's. Phases are kept. */
    public void draw(int worker, int x, Images images, float share) {
        Kernels kernels = problem.compute().kernels();
        Support support = problem.encoding().support();

        Scratch own = scratch.get(worker);
        Support.Rows rows = support.rows(x);
        int at = rows.at();
        int size = rows.length();
        for (int c = 0; c < images.count(); c++) {
            kernels.magnitudes(images.get(c), at, own.measured[c], 0, size);
            System.arraycopy(own.measured[c], 0, own.fitted[c], 0, size);
        }
        int count = support.list(x, own.voxels);
        own.fit.stepAndPredict(1, own.fitted, own.voxels, count, maps, at);
        for (int c = 0; c < images.count(); c++) {
            float[] wanted = own.fitted[c];
            kernels.combine(1 - share, own.measured[c], 0, share, wanted, 0, wanted, 0, size);
            kernels.rescale(images.get(c).re(), at, wanted, own.measured[c], size);
            kernels.rescale(images.get(c).im(), at, wanted, own.measured[c], size);
        }
    }
}
