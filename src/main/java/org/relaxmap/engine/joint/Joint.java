package org.relaxmap.engine.joint;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.solver.*;
import org.relaxmap.numerics.*;

public record Joint(@Nullable Integer maxIterations) implements Solver {
    static final double PULL = Double.parseDouble(System.getProperty("pull", "0.3"));
    static final double MOM = Double.parseDouble(System.getProperty("mom", "1"));
    static final double STEP = Double.parseDouble(System.getProperty("step", "1"));
    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        Encoding encoding = problem.encoding();
        Kernels kernels = problem.machine().kernels();
        Images x = encoding.newImages();
        Images z = encoding.newImages();
        Images a = encoding.newImages();
        Images b = encoding.newImages();
        new ConjugateGradients(problem, x, z, a, b).start();
        var denoiser = new Denoiser(problem, a, b);
        z.copyFrom(x);
        var model = new SignalModel(problem);
        var momentum = new Momentum();
        int limit = Integer.getInteger("its", 25);
        int last = Integer.getInteger("last", 5);
        int size = x.box().planeSize();
        List<float[]> mean = encoding.newMagnitudes();
        for (int it = 1; it <= limit; it++) {
            double residual = encoding.descend(z, STEP, z, z);
            double tau = residual / encoding.samples();
            denoiser.denoise(z, tau * STEP);
            float beta = (float) Math.min(MOM, momentum.next());
            int iteration = it;
            var change = new Change(kernels, x.box().nx());
            float pull = iteration >= Integer.getInteger("from", 4) && SignalModel.constrains(problem.protocol()) ? (float) PULL : 0;
            model.update(1, (c, at, t) -> kernels.magnitudes(z.get(c), at, t, 0, size), (c, plane, m, f) -> {
                int at = plane * size;
                kernels.combine(1 - pull, m, 0, pull, f, 0, f, 0, size);
                float[] re = z.get(c).re(), im = z.get(c).im();
                for (int i = 0; i < size; i++) { float s = f[i] / (m[i] + 1e-20f); re[at + i] *= s; im[at + i] *= s; }
                if (iteration > limit - last) kernels.combine(1, mean.get(c), at, 1f / last, f, 0, mean.get(c), at, size);
                for (int part = 2 * c; part < 2 * c + 2; part++) Momentum.extrapolate(kernels, beta, z.part(part), x.part(part), at, size, change, plane);
            });
            monitor.iteration("joint", change.relative(), residual, tau, List.of(), (double) it / limit);
        }
        return new Solution(mean, true, "");
    }

    @Override
    public double expectedCost() {
        return 60;
    }

    @Override
    public double imageSets() {
        return 4.5;
    }
}
