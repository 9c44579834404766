package org.relaxmap.mri.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Protocol;

class VoxelFitTest {
    private static final Protocol PAPER = Protocol.of(List.of(5.0, 10.0, 20.0), 36, List.of(7.0, 15.0, 23.0, 31.0));

    static Stream<Protocol> protocols() {
        return Stream.of(
                PAPER,
                new Protocol(List.of(
                        new Excitation(6, 24, List.of(2.3, 9.0, 18.4)), new Excitation(21, 19, List.of(3.0, 12.0)))),
                Protocol.of(List.of(15.0, 80.0), 400, List.of(4.0, 20.0)));
    }

    private static double[] signal(Protocol protocol, double t1, double r2star, double b1) {
        return protocol.contrasts().stream()
                .mapToDouble(contrast -> SignalModel.signal(contrast, new Voxel(1000, t1, r2star), b1))
                .toArray();
    }

    /** What is left when the best proton density is taken. */
    private static double misfit(double[] model, double[] magnitudes) {
        double mm = 0, mf = 0, ff = 0;
        for (int c = 0; c < model.length; c++) {
            mm += magnitudes[c] * magnitudes[c];
            mf += magnitudes[c] * model[c];
            ff += model[c] * model[c];
        }
        return mm - mf * mf / ff;
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void exactSignalsGiveTheirTissueBack(Protocol protocol) {
        var random = new Random(1);
        for (int i = 0; i < 200; i++) {
            double t1 = Math.exp(random.nextDouble(Math.log(0.1), Math.log(9)));
            double r2star = random.nextDouble(0, 240);
            double b1 = random.nextDouble(0.5, 1.4);
            Fitted fit = Fitted.of(protocol, signal(protocol, t1, r2star, b1), b1);
            assertThat(1 / fit.r1PerSecond()).isCloseTo(t1, withinPercentage(0.1));
            assertThat(fit.r2starPerSecond()).isCloseTo(r2star, within(0.02));
            assertThat(fit.protonDensity()).isCloseTo(1000, withinPercentage(0.1));
        }
    }

    /** Only the MT run has several echoes, so R2* must come from it. */
    @Test
    void anMtRunGivesItsSaturationAndSharesItsDecay() {
        var protocol = new Protocol(List.of(
                new Excitation(6, 24, List.of(2.0)),
                new Excitation(21, 19, List.of(5.0)),
                new Excitation(7, 37, List.of(3.0, 9.0, 15.0), true)));
        var random = new Random(3);
        for (int i = 0; i < 100; i++) {
            var tissue =
                    new Voxel(1000, random.nextDouble(0.3, 4), random.nextDouble(2, 90), random.nextDouble(0, 0.05));
            float b1 = random.nextFloat(0.6f, 1.4f);
            float[][] magnitudes = protocol.contrasts().stream()
                    .map(contrast -> new float[] {(float) SignalModel.signal(contrast, tissue, b1)})
                    .toArray(float[][]::new);
            Voxel[] fitted = new Voxel[1];
            new VoxelFit(protocol).fit(magnitudes, new float[] {b1}, new int[1], (at, voxel) -> fitted[at] = voxel);

            assertThat(fitted[0].mtSaturation()).isCloseTo(tissue.mtSaturation(), within(2e-5));
            assertThat(fitted[0].t1Seconds()).isCloseTo(tissue.t1Seconds(), withinPercentage(0.1));
            assertThat(fitted[0].r2starPerSecond()).isCloseTo(tissue.r2starPerSecond(), within(0.02));

            var maps = VoxelFit.Running.start(new float[] {b1});
            float[][] predicted = Stream.of(magnitudes).map(float[]::clone).toArray(float[][]::new);
            new VoxelFit(protocol).stepAndPredict(12, predicted, new int[1], 1, maps, 0);
            for (int c = 0; c < predicted.length; c++) {
                assertThat(predicted[c][0]).isCloseTo(magnitudes[c][0], withinPercentage(0.01));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void noisySignalsAreFittedAtLeastAsWellAsByExhaustiveSearch(Protocol protocol) {
        int steps = 200;
        double[][] grid = new double[(steps + 1) * (steps + 1)][];
        for (int i = 0; i < grid.length; i++) {
            int row = i / (steps + 1);
            grid[i] =
                    signal(protocol, 0.05 * Math.pow(200, (double) row / steps), 250.0 * (i % (steps + 1)) / steps, 1);
        }
        var random = new Random(2);
        for (int i = 0; i < 100; i++) {
            double[] magnitudes = signal(protocol, random.nextDouble(0.2, 6), random.nextDouble(0, 60), 1);
            double noise = magnitudes[0] / 8;
            for (int c = 0; c < magnitudes.length; c++) {
                magnitudes[c] =
                        Math.hypot(magnitudes[c] + noise * random.nextGaussian(), noise * random.nextGaussian());
            }
            double best = Stream.of(grid)
                    .mapToDouble(model -> misfit(model, magnitudes))
                    .min()
                    .orElseThrow();
            Fitted fit = Fitted.of(protocol, magnitudes, 1);
            assertThat(1 / fit.r1PerSecond()).isBetween(0.01, 10.0);
            assertThat(fit.r2starPerSecond()).isBetween(0.0, 250.0);
            assertThat(misfit(signal(protocol, 1 / fit.r1PerSecond(), fit.r2starPerSecond(), 1), magnitudes))
                    .isLessThanOrEqualTo(best * 1.0001);
        }
    }

    @Test
    void aVoxelsFitDoesNotDependOnItsCompany() {
        var random = new Random(3);
        // Pure noise takes many steps and cuts, so slots are refilled at different times.
        List<double[]> voxels = IntStream.range(0, 2 * FitBatch.SLOTS + 7)
                .mapToObj(i ->
                        i % 3 == 0 ? random.doubles(12).toArray() : signal(PAPER, random.nextDouble(0.2, 6), 30, 1))
                .toList();
        float[] b1 = new float[voxels.size()];
        for (int i = 0; i < b1.length; i++) {
            b1[i] = random.nextFloat(0.6f, 1.3f);
        }
        List<Fitted> together = Fitted.all(PAPER, voxels, b1);
        for (int i = 0; i < b1.length; i += 5) {
            assertThat(together.get(i)).isEqualTo(Fitted.of(PAPER, voxels.get(i), b1[i]));
        }
    }

    @Test
    void r2starNeedsNoFlipAngles() {
        Protocol protocol =
                Protocol.of(List.of(Double.NaN, Double.NaN, Double.NaN), Double.NaN, List.of(7.0, 15.0, 23.0, 31.0));
        Fitted fit = Fitted.of(protocol, signal(PAPER, 0.9, 47, 1), 1);
        assertThat(fit.r2starPerSecond()).isCloseTo(47, within(0.01));
        assertThat(fit.r1PerSecond()).isCloseTo(1 / Parameter.T1.typical(), within(1e-9));
    }

    @Test
    void repeatedStepsPredictTheSignalOfTheListedVoxels() {
        List<double[]> voxels = IntStream.range(0, FitBatch.SLOTS + 9)
                .mapToObj(i -> signal(PAPER, 0.5 + i / 200.0, 60, 0.9))
                .toList();
        float[][] truth = Fitted.images(voxels);
        float[][] predicted = Fitted.images(voxels);
        float[] b1 = new float[voxels.size() + 2];
        Arrays.fill(b1, 0.9f);
        VoxelFit.Running maps = VoxelFit.Running.start(b1);
        int[] listed = IntStream.range(1, voxels.size()).toArray();
        new VoxelFit(PAPER).stepAndPredict(5, predicted, listed, listed.length, maps, 2);
        for (int c = 0; c < truth.length; c++) {
            assertThat(predicted[c]).containsExactly(truth[c], within(0.01f));
        }
        assertThat(maps.r2starPerSecond()[2]).isEqualTo((float) Parameter.R2STAR.typical());
        for (int i : listed) {
            assertThat(1.0 / maps.r1PerSecond()[2 + i]).isCloseTo(0.5 + i / 200.0, withinPercentage(0.1));
        }
    }

    @Test
    void noSignalGivesNoDensity() {
        assertThat(Fitted.of(PAPER, new double[12], 0).protonDensity()).isZero();
    }
}
