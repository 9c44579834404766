package org.relaxmap.engine.joint;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.solver.*;
import org.relaxmap.mri.VoxelFit;
import org.relaxmap.numerics.ComplexArray;

public record Joint(@Nullable Integer maxIterations) implements Solver {
    static final double PULL = Double.parseDouble(System.getProperty("pull", "0.3"));
    static final double MOM = Double.parseDouble(System.getProperty("mom", "1"));
    static final double STEP = Double.parseDouble(System.getProperty("step", "1"));
    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        Encoding encoding = problem.encoding();
        Images x = encoding.newImages();
        Images z = encoding.newImages();
        Images a = encoding.newImages();
        Images b = encoding.newImages();
        new ConjugateGradients(problem, x, z, a, b).start();
        var denoiser = new Denoiser(problem, a, b);
        for (int c = 0; c < x.count(); c++) z.get(c).copyFrom(x.get(c));
        var model = new SignalModel(problem);
        var momentum = new Momentum();
        int limit = Integer.getInteger("its", 25);
        int last = Integer.getInteger("last", 5);
        List<float[]> mean = Stream.generate(() -> new float[x.box().size()]).limit(x.count()).toList();
        for (int it = 1; it <= limit; it++) {
            double residual = encoding.descend(z, STEP, z, z);
            double tau = residual / encoding.samples();
            denoiser.denoise(z, tau * STEP);
            float beta = (float) Math.min(MOM, momentum.next());
            int iteration = it;
            double[] moved = new double[x.box().nx()], norm = new double[x.box().nx()];
            problem.machine().parallel().forEach(x.box().nx(), plane -> {
                var fit = new VoxelFit(problem.protocol());
                float[][] m = new float[x.count()][x.box().nz()], f = new float[x.count()][x.box().nz()];
                encoding.support().forEachRun(plane, (from, to) -> {
                    for (int c = 0; c < m.length; c++) for (int i = from; i < to; i++) m[c][i - from] = z.get(c).magnitude(i);
                    model.update(from, to, 1, m, f, fit);
                    float pull = iteration >= 4 && SignalModel.constrains(problem.protocol()) ? (float) PULL : 0;
                    for (int c = 0; c < m.length; c++) {
                        ComplexArray zc = z.get(c), xc = x.get(c);
                        float[] mc = mean.get(c);
                        for (int i = from; i < to; i++) {
                            float mag = m[c][i - from];
                            float s = 1 + pull * (f[c][i - from] - mag) / (mag + 1e-20f);
                            float re = s * zc.re()[i], im = s * zc.im()[i];
                            float dr = re - xc.re()[i], di = im - xc.im()[i];
                            moved[plane] += dr * dr + di * di; norm[plane] += re * re + im * im;
                            xc.re()[i] = re; xc.im()[i] = im;
                            zc.re()[i] = re + beta * dr; zc.im()[i] = im + beta * di;
                            if (iteration > limit - last) mc[i] += s * mag / last;
                        }
                    }
                });
            });
            monitor.iteration("joint", Math.sqrt(Arrays.stream(moved).sum() / Arrays.stream(norm).sum()), residual, tau, List.of(), (double) it / limit);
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
