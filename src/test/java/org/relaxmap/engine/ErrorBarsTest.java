package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

/** On our own phantom, which had no part in choosing the error model's constants. */
class ErrorBarsTest {
    private static final Scenario SLAB = Scenario.of(new Shape(96, 88, 48), 12)
            .withPlanes(6)
            .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U2, 0.3, 20, 1));
    private static final Simulation HEAD = new Simulation(Scenario.of(new Shape(56, 52, 32), 4));
    private static final List<Double> ECHOES = List.of(3.0, 10.0, 17.0);

    /** Its anatomy is unlike the heads that the constants suit, so the bounds are wider than {@code YardstickIT}'s. */
    @ParameterizedTest
    @CsvSource({"JOINT, 20", "AMP_PE, 70"})
    void theyCoverTheErrorsInWhiteAndGreyMatter(Method method, double snr) {
        var simulation = new Simulation(SLAB.withSnr(snr));

        Reconstruction result = Scans.run(simulation, method);

        assertThat(result.errors()).containsOnlyKeys(result.maps().keySet());
        for (MapKind kind : List.of(MapKind.T1, MapKind.R2STAR)) {
            for (int[] tissue : List.of(withT1(simulation, 0.6, 1.05), withT1(simulation, 1.2, 1.8))) {
                assertThat(covered(result, simulation, kind, tissue, 1))
                        .as("%s", kind)
                        .isBetween(0.55, 0.85);
                assertThat(covered(result, simulation, kind, tissue, 2))
                        .as("%s", kind)
                        .isGreaterThan(0.85);
            }
        }
        float[] t1Error = result.errors().get(MapKind.T1).values();
        assertThat(median(t1Error, withT1(simulation, 3, 10)))
                .isGreaterThan(4 * median(t1Error, withT1(simulation, 0.6, 1.05)));
    }

    /** With no prior, the error is the noise's alone, so two scans of one head show what it is. */
    @Test
    void everyMapsErrorIsItsScatterAfterAllCorrections() {
        var mpm = new Protocol(List.of(
                new Excitation(6, 25, ECHOES), new Excitation(21, 25, ECHOES), new Excitation(6, 25, ECHOES, true)));
        Volume b1 = Volume.of(HEAD.b1().geometry(), i -> 0.8 * HEAD.b1().values()[i]);
        Settings settings = Settings.of(Method.LSQ).withSpoiling(new Spoiling(50, 6.3, 80, 0.8));

        Reconstruction first = Engine.reconstruct(images(mpm, b1, 1), b1, settings, Observer.NONE);
        Reconstruction second = Engine.reconstruct(images(mpm, b1, 2), b1, settings, Observer.NONE);

        assertThat(first.errors()).hasSize(7).containsKeys(MapKind.PD_PERCENT, MapKind.MT_SATURATION);
        first.errors().forEach((kind, error) -> {
            assertThat(scatterOverError(first, second, kind)).as("%s", kind).isBetween(0.9, 1.1);
            assertThat(IntStream.range(0, error.values().length)
                            .filter(i -> first.mask().values()[i] == 0))
                    .allMatch(i -> error.values()[i] == 0);
        });
        TissueSummary white = first.tissues().getFirst();
        float[] classes = Objects.requireNonNull(first.tissueClasses()).values();
        int[] labelled =
                IntStream.range(0, classes.length).filter(i -> classes[i] == 2).toArray();
        assertThat(white.typicalErrors().get(MapKind.T1))
                .isCloseTo(median(first.errors().get(MapKind.T1).values(), labelled), withinPercentage(4));
    }

    /** Anatomy's own texture passes for noise, and this grid is very coarse. */
    @Test
    void imagesOfOneEchoHaveErrorsThatErrOnTheLargeSide() {
        Protocol protocol = Protocol.of(List.of(4.0, 18.0), 15, List.of(3.0));
        Settings settings = Settings.of(Method.AMP_PE);

        Reconstruction first = Engine.reconstruct(images(protocol, HEAD.b1(), 1), HEAD.b1(), settings, Observer.NONE);
        Reconstruction second = Engine.reconstruct(images(protocol, HEAD.b1(), 2), HEAD.b1(), settings, Observer.NONE);

        assertThat(scatterOverError(first, second, MapKind.T1)).isBetween(0.3, 1.0);
    }

    @Test
    void aMethodThatIsNotCalibratedGivesNone() {
        assertThat(Scans.run(new Simulation(SLAB.withPlanes(2)), Method.LSQ).errors())
                .isEmpty();
    }

    private static ImageScan images(Protocol protocol, Volume b1, int seed) {
        var random = new Random(seed);
        Geometry grid = b1.geometry();
        float[] density = HEAD.truth().get(MapKind.PD).values();
        float[] t1 = HEAD.truth().get(MapKind.T1).values();
        float[] r2star = HEAD.truth().get(MapKind.R2STAR).values();
        double noise = 5e-4 * median(density, withT1(HEAD, 0.6, 1.05));
        List<Contrast> contrasts = protocol.contrasts();
        ImageScan.Stack all = sink -> IntStream.range(0, contrasts.size())
                .forEach(c -> sink.accept(
                        Volume.of(grid, i -> {
                            var voxel = new Voxel(density[i], t1[i], r2star[i], 0.012 / t1[i]);
                            double signal =
                                    density[i] > 0 ? SignalModel.signal(contrasts.get(c), voxel, b1.values()[i]) : 0;
                            return Math.hypot(signal + noise * random.nextGaussian(), noise * random.nextGaussian());
                        }),
                        c));
        return new ImageScan(protocol, grid, false, Collections.nCopies(contrasts.size(), grid), List.of(all));
    }

    private static double scatterOverError(Reconstruction first, Reconstruction second, MapKind kind) {
        float[] one = first.maps().get(kind).values();
        float[] other = second.maps().get(kind).values();
        float[] error = first.errors().get(kind).values();
        IntStream tissue = IntStream.of(withT1(HEAD, 0.6, 1.8)).filter(i -> error[i] > 0);
        return new Quantiles(tissue, i -> Math.abs(one[i] - other[i]) / error[i] / Math.sqrt(2)).at(68.3);
    }

    private static int[] withT1(Simulation simulation, double fromSeconds, double toSeconds) {
        float[] t1 = simulation.truth().get(MapKind.T1).values();
        float[] brain = simulation.brain().values();
        return IntStream.range(0, t1.length)
                .filter(i -> brain[i] > 0 && t1[i] > fromSeconds && t1[i] < toSeconds)
                .toArray();
    }

    private static double covered(
            Reconstruction result, Simulation simulation, MapKind kind, int[] voxels, int deviations) {
        float[] found = result.maps().get(kind).values();
        float[] truth = simulation.truth().get(kind).values();
        float[] error = result.errors().get(kind).values();
        return IntStream.of(voxels)
                .filter(i -> result.mask().values()[i] > 0)
                .map(i -> Math.abs(found[i] - truth[i]) <= deviations * error[i] ? 1 : 0)
                .average()
                .orElseThrow();
    }

    private static double median(float[] values, int[] voxels) {
        return new Quantiles(IntStream.of(voxels), i -> values[i]).median();
    }
}
