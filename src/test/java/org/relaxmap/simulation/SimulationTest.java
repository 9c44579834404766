package org.relaxmap.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.numerics.Shape;

class SimulationTest {
    private static float[] line(Simulation simulation, int contrast, int ky, int kz) {
        KSpace kspace = simulation.scan().slabs().getFirst().kspace();
        float[] samples = new float[2 * kspace.coils() * kspace.shape().nx()];
        kspace.read(contrast, ky, kz, samples);
        return samples;
    }

    /** The first coil's image at one voxel, by the definition of the centred, unitary inverse transform. */
    private static double magnitude(Simulation simulation, int contrast, int x, int y, int z) {
        Shape n = simulation.scan().slabs().getFirst().kspace().shape();
        int fromCentre = x - simulation.scan().geometry().shape().nx() / 2;
        Complex sum = Complex.ZERO;
        for (int ky = 0; ky < n.ny(); ky++) {
            for (int kz = 0; kz < n.nz(); kz++) {
                float[] samples = line(simulation, contrast, ky, kz);
                for (int kx = 0; kx < n.nx(); kx++) {
                    double turns = turns(kx, fromCentre, n.nx())
                            + turns(ky, y - n.ny() / 2, n.ny())
                            + turns(kz, z - n.nz() / 2, n.nz());
                    sum = sum.add(new Complex(0, 2 * Math.PI * turns)
                            .exp()
                            .multiply(new Complex(samples[2 * kx], samples[2 * kx + 1])));
                }
            }
        }
        return sum.abs() / Math.sqrt((double) n.voxels());
    }

    private static double turns(int k, int fromCentre, int n) {
        int frequency = k - n / 2;
        return (double) frequency * fromCentre / n;
    }

    private static double signal(Simulation simulation, Contrast contrast, int voxel) {
        var truth = simulation.truth();
        return SignalModel.signal(
                contrast,
                new Voxel(
                        truth.get(MapKind.PD).values()[voxel],
                        truth.get(MapKind.T1).values()[voxel],
                        truth.get(MapKind.R2STAR).values()[voxel]),
                simulation.b1().values()[voxel]);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theImagesAreTheTrueMapsSignalAtTheStatedSnr(boolean oversampled) {
        double snr = 1e5;
        var simulation = new Simulation(
                Scenario.of(new Shape(24, 21, 15), 1).withPlanes(5).withSnr(snr).withOversampling(oversampled));
        List<Contrast> contrasts = simulation.scan().protocol().contrasts();
        Shape shape = simulation.scan().geometry().shape();
        int[] brain = IntStream.range(0, (int) shape.voxels())
                .filter(i -> simulation.brain().values()[i] > 0)
                .toArray();
        double brightest = contrasts.stream()
                .mapToDouble(c -> IntStream.of(brain)
                        .mapToDouble(i -> signal(simulation, c, i))
                        .average()
                        .orElseThrow())
                .max()
                .orElseThrow();
        double sigma =
                Math.sqrt(Objects.requireNonNull(simulation.scan().noise()).values()[0]);
        double scale =
                magnitude(simulation, 0, 2, 8, 9) / signal(simulation, contrasts.getFirst(), shape.index(2, 8, 9));
        assertThat(scale * brightest / sigma).isCloseTo(snr, within(0.03 * snr));
        for (int[] at : new int[][] {{3, 0, 6, 7}, {5, 4, 13, 10}, {11, 1, 11, 4}}) {
            double expected = scale * signal(simulation, contrasts.get(at[0]), shape.index(at[1], at[2], at[3]));
            assertThat(magnitude(simulation, at[0], at[1], at[2], at[3])).isCloseTo(expected, within(2e-3 * expected));
        }
    }

    @Test
    void theSamplesHaveTheCorrelatedNoiseOfTheNoiseRecords() {
        var simulation = new Simulation(Scenario.of(new Shape(16, 24, 16), 2).withSnr(1e-6));
        Complex product = Complex.ZERO;
        for (int i = 0; i < 24 * 16; i++) {
            float[] samples = line(simulation, 0, i / 16, i % 16);
            for (int k = 0; k < 32; k += 2) {
                product = product.add(new Complex(samples[k], samples[k + 1])
                        .multiply(new Complex(samples[32 + k], -samples[33 + k])));
            }
        }
        NoiseCovariance noise = Objects.requireNonNull(simulation.scan().noise());
        double scale = Math.sqrt(noise.values()[0] * noise.values()[6]);
        var stated = new Complex(noise.values()[2], noise.values()[3]).divide(scale);
        assertThat(stated.abs()).isBetween(0.2, 0.4);
        assertThat(product.divide(16 * 24 * 16 * scale).subtract(stated).abs()).isLessThan(0.05);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theMarkerIsOnThePatientsLeftHoweverTheSlabLies(boolean oblique) {
        Protocol oneImage = Protocol.of(List.of(10.0), 36, List.of(7.0));
        Volume t1 = new Simulation(Scenario.of(new Shape(64, 58, 36), 1)
                        .withPlanes(16)
                        .withProtocol(oneImage)
                        .withOblique(oblique))
                .truth()
                .get(MapKind.T1);
        assertThat(nearest(t1, Head.MARKER_MM)).isCloseTo(0.3f, within(0.03f));
        assertThat(nearest(t1, new Vec3(-Head.MARKER_MM.x(), 0, Head.MARKER_MM.z())))
                .isZero();
    }

    private static float nearest(Volume volume, Vec3 positionMm) {
        Vec3 at = volume.geometry().indicesOf(positionMm);
        return volume.at((int) Math.round(at.x()), (int) Math.round(at.y()), (int) Math.round(at.z()));
    }

    @Test
    void undersamplingOnlyDropsLinesOfTheFullScan() {
        var full = new Simulation(TinyScan.SCENARIO.withUndersampling(null));
        for (int index : TinyScan.SIMULATION
                .scan()
                .slabs()
                .getFirst()
                .kspace()
                .samplings()
                .get(7)
                .lines()) {
            assertThat(line(TinyScan.SIMULATION, 7, index / 24, index % 24))
                    .isEqualTo(line(full, 7, index / 24, index % 24));
        }
    }

    @Test
    void theSeedDecidesEveryByte(@TempDir Path folder) throws IOException {
        Path first = TinyScan.writeTo(folder.resolve("a")).kspace().getFirst();
        assertThat(TinyScan.write(new Simulation(TinyScan.SCENARIO), folder.resolve("b"), false)
                        .kspace()
                        .getFirst())
                .hasSameBinaryContentAs(first);
        Path other = TinyScan.write(new Simulation(TinyScan.SCENARIO.withSeed(2)), folder.resolve("c"), false)
                .kspace()
                .getFirst();
        assertThat(Files.mismatch(first, other)).isPositive();
    }
}
