package org.relaxmap.engine.solver;

import java.util.Arrays;
import org.relaxmap.numerics.kernel.Kernels;

/** Sums a step and its result over the items of a parallel loop, in a fixed order. */
public final class Change {
    private final Kernels kernels;
    private final double[] stepEnergy;
    private final double[] resultEnergy;

    public Change(Kernels kernels, int items) {
        this.kernels = kernels;
        stepEnergy = new double[items];
        resultEnergy = new double[items];
    }

    public void add(int item, float[] step, int stepAt, float[] result, int resultAt, int length) {
        stepEnergy[item] += kernels.dot(step, stepAt, step, stepAt, length);
        resultEnergy[item] += kernels.dot(result, resultAt, result, resultAt, length);
    }

    double resultEnergy() {
        return Arrays.stream(resultEnergy).sum();
    }

    /** ‖step‖ / ‖result‖, but 1 for a step to nothing, and 0 for staying there. */
    public double relative() {
        double step = Arrays.stream(stepEnergy).sum();
        return resultEnergy() == 0 ? Math.signum(step) : Math.sqrt(step / resultEnergy());
    }
}
