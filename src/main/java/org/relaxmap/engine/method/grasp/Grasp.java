package org.relaxmap.engine.method.grasp;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.solver.Change;
import org.relaxmap.engine.solver.ConjugateGradients;
import org.relaxmap.engine.solver.ImageWavelet;
import org.relaxmap.engine.solver.Monitor;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.engine.solver.Tolerance;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.mri.signal.VoxelFit;

/**
 * Gradient support pursuit over the maps (Zhao et al., IEEE TMI 33:1832, 2014). Each round joins the support with
 * the 2K largest entries of the gradient, minimises the misfit there by L-BFGS, and prunes to K coefficients.
 */
public record Grasp(@Nullable Integer maxRounds, @Nullable Integer waveletOrder) implements Solver {
    private static final int ROUNDS = 10;
    private static final int QUASI_NEWTON_STEPS = 5;
    private static final Tolerance TOLERANCE = Tolerance.of(1e-4);

    /** With PD, the typical values that bring the maps to a common range. */
    private static final double TYPICAL_T1_SECONDS = Parameter.T1.typical();

    private static final double TYPICAL_T2STAR_SECONDS = 1 / Parameter.R2STAR.typical();

    /** Below this share of the typical signal, a voxel's first fit is noise, and would waste coefficients. */
    private static final double BACKGROUND = 0.15;

    @Override
    public Solution solve(Problem problem, Monitor monitor) {
        Encoding encoding = problem.encoding();
        Compute compute = problem.compute();
        int size = encoding.box().size();
        Images first = encoding.newImages();
        Images space = encoding.newImages();
        Images moreSpace = encoding.newImages();
        new ConjugateGradients(problem, first, space, moreSpace, encoding.newImages()).start();
        double typicalSignal = typicalSignal(problem, first);
        float[][] maps = firstMaps(problem, first, typicalSignal);
        first.contrasts().forEach(image -> compute.kernels().normalise(image, 0, size));
        var misfit = new MapMisfit(problem, first, space, moreSpace);
        double typicalDensity = typicalSignal
                / Math.sqrt(problem.protocol().contrasts().stream()
                        .mapToDouble(contrast -> SignalModel.signal(contrast, Voxel.TYPICAL, 1))
                        .map(signal -> signal * signal)
                        .sum());
        double[] typical = {
            typicalDensity, TYPICAL_T1_SECONDS, TYPICAL_T2STAR_SECONDS, Parameter.MT_SATURATION.typical()
        };
        var sparse =
                new SparseMaps(compute, ImageWavelet.of(problem, waveletOrder), Arrays.copyOf(typical, maps.length));
        float[][] mapGradient = new float[maps.length][size];
        Lbfgs.Objective objective = (point, gradient) -> {
            sparse.toMaps(point, maps);
            double value = misfit.evaluate(maps, mapGradient);
            sparse.fromGradient(mapGradient, gradient);
            return value;
        };

        float[] point = new float[Math.multiplyExact(maps.length, size)];
        float[] gradient = new float[point.length];
        float[] before = new float[point.length];
        sparse.fromMaps(maps, point);
        sparse.prune(point);
        double value = objective.evaluate(point, gradient);
        boolean converged = false;
        for (int round = 1; round <= rounds() && !converged; round++) {
            System.arraycopy(point, 0, before, 0, point.length);
            boolean[] support = sparse.largest(gradient, 2);
            for (int i = 0; i < point.length; i++) {
                support[i] |= point[i] != 0;
            }
            SparseMaps.keep(gradient, support);
            Lbfgs.Objective onSupport = (trial, slope) -> {
                double trialValue = objective.evaluate(trial, slope);
                SparseMaps.keep(slope, support);
                return trialValue;
            };
            double firstStep = 0.1 / (typicalSignal * typicalSignal);
            new Lbfgs(compute.kernels()).minimise(onSupport, point, value, gradient, firstStep, QUASI_NEWTON_STEPS);
            sparse.prune(point);
            value = objective.evaluate(point, gradient);
            var change = new Change(compute.kernels(), 1);
            compute.kernels().combine(1, point, 0, -1, before, 0, before, 0, point.length);
            change.add(0, before, 0, point, 0, point.length);
            converged = TOLERANCE.isMetBy(change.relative());
            double done = (double) round / rounds();
            monitor.iteration("support pursuit", change.relative(), value, value / encoding.samples(), List.of(), done);
        }
        return Solution.of(misfit.synthesise(maps), converged, TOLERANCE.criterion("a round changed the maps"));
    }

    /** The norm over contrasts of a voxel's signal, averaged with its square as the weight. */
    private static double typicalSignal(Problem problem, Images images) {
        double[] sums = new double[2];
        problem.encoding().support().forEachSpan((from, to) -> {
            for (int i = from; i < to; i++) {
                double norm = brightness(images, i);
                sums[0] += norm * norm * norm;
                sums[1] += norm * norm;
            }
        });
        return sums[0] / sums[1];
    }

    private static double brightness(Images images, int index) {
        double energy = 0;
        for (int c = 0; c < images.count(); c++) {
            double magnitude = images.get(c).magnitude(index);
            energy += magnitude * magnitude;
        }
        return Math.sqrt(energy);
    }

    private static float[][] firstMaps(Problem problem, Images images, double typicalSignal) {
        float[][] maps =
                new float[problem.protocol().hasMtPulse() ? 4 : 3][images.box().size()];
        Arrays.fill(maps[1], (float) TYPICAL_T1_SECONDS);
        Arrays.fill(maps[2], (float) TYPICAL_T2STAR_SECONDS);
        problem.compute().parallel().forEach(images.box().nx(), x -> {
            int size = images.box().planeSize();
            int at = x * size;
            float[][] plane = new float[images.count()][size];
            for (int c = 0; c < plane.length; c++) {
                problem.compute().kernels().magnitudes(images.get(c), at, plane[c], 0, size);
            }
            int[] voxels = IntStream.range(0, size)
                    .filter(i -> brightness(images, at + i) > BACKGROUND * typicalSignal)
                    .toArray();
            float[] b1 = Arrays.copyOfRange(problem.b1(), at, at + size);
            new VoxelFit(problem.protocol()).fit(plane, b1, voxels, (i, voxel) -> {
                maps[0][at + i] = (float) voxel.protonDensity();
                maps[1][at + i] = (float) voxel.t1Seconds();
                maps[2][at + i] = (float) MapMisfit.t2star(1 / voxel.r2starPerSecond());
                if (maps.length > 3) {
                    maps[3][at + i] = (float) voxel.mtSaturation();
                }
            });
        });
        return maps;
    }

    private int rounds() {
        return maxRounds == null ? ROUNDS : maxRounds;
    }

    @Override
    public double expectedCost() {
        return 8 + 3.0 * (QUASI_NEWTON_STEPS + 2) * rounds();
    }

    @Override
    public double imageSets() {
        return 8;
    }
}
