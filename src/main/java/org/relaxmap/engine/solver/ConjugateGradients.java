package org.relaxmap.engine.solver;

import java.util.Arrays;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.numerics.kernel.Kernels;

/** Least squares for each contrast by conjugate gradients, from zero. Few steps are best: more amplify the noise. */
public final class ConjugateGradients {
    private static final int STARTING_STEPS = 4;

    /** Below this share of its first energy a gradient is rounding error, along which a step would be enormous. */
    private static final double SOLVED_SHARE = 1e-8;

    private final Problem problem;
    private final Images x;
    private final Images gradient;
    private final Images direction;
    private final Images curved;
    private final double[] gradientEnergy;
    private final double[] solvedBelow;
    private double residualEnergy;

    /** Works in four sets of images, whose contents it overwrites. The first is the estimate. */
    public ConjugateGradients(Problem problem, Images x, Images gradient, Images direction, Images curved) {
        this.problem = problem;
        this.x = x;
        this.gradient = gradient;
        this.direction = direction;
        this.curved = curved;
        Encoding encoding = problem.encoding();
        residualEnergy = encoding.dataEnergy();
        gradientEnergy = new double[x.count()];
        encoding.copyBackProjectionTo(gradient);
        problem.compute().parallel().forEach(x.count(), c -> {
            Arrays.fill(x.get(c).re(), 0);
            Arrays.fill(x.get(c).im(), 0);
            direction.get(c).copyFrom(gradient.get(c));
            gradientEnergy[c] = dot(gradient, gradient, c);
        });
        solvedBelow = Arrays.stream(gradientEnergy)
                .map(energy -> SOLVED_SHARE * energy)
                .toArray();
    }

    /** The images after so many steps. */
    public static Images images(Problem problem, int steps) {
        Encoding encoding = problem.encoding();
        Images x = encoding.newImages();
        new ConjugateGradients(problem, x, encoding.newImages(), encoding.newImages(), encoding.newImages())
                .take(steps);
        return x;
    }

    /** Takes the few steps from which the paper's methods start, and returns ‖y − Ax‖². */
    public double start() {
        return take(STARTING_STEPS);
    }

    /** Returns ‖y − Ax‖². */
    private double take(int steps) {
        for (int i = 0; i < steps; i++) {
            step();
        }
        return residualEnergy();
    }

    public void step() {
        int size = x.box().planeSize();
        problem.encoding().normal(direction, (_, c, plane, values) -> {
            System.arraycopy(values.re(), 0, curved.get(c).re(), plane * size, size);
            System.arraycopy(values.im(), 0, curved.get(c).im(), plane * size, size);
        });
        residualEnergy -= problem.compute().parallel().sum(x.count(), c -> {
            double curvature = dot(direction, curved, c);
            double before = gradientEnergy[c];
            double length = curvature > 0 && before > solvedBelow[c] ? before / curvature : 0;
            combine(x, 1, length, direction, c);
            combine(gradient, 1, -length, curved, c);
            gradientEnergy[c] = dot(gradient, gradient, c);
            combine(direction, before > 0 ? gradientEnergy[c] / before : 0, 1, gradient, c);
            return length * before;
        });
    }

    public double residualEnergy() {
        return problem.encoding().resolved(residualEnergy);
    }

    private double dot(Images a, Images b, int c) {
        Kernels kernels = problem.compute().kernels();
        int size = a.box().size();
        return kernels.dot(a.get(c).re(), 0, b.get(c).re(), 0, size)
                + kernels.dot(a.get(c).im(), 0, b.get(c).im(), 0, size);
    }

    private void combine(Images target, double keep, double weight, Images other, int c) {
        for (int part = 2 * c; part < 2 * c + 2; part++) {
            float[] values = target.part(part);
            problem.compute()
                    .kernels()
                    .combine((float) keep, values, 0, (float) weight, other.part(part), 0, values, 0, values.length);
        }
    }
}
