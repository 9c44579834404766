package org.relaxmap.engine.correction.samples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.engine.correction.ContrastLine;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.simulation.LineOrder;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

/** Each fault is found in a scan that has it, in 3-D and 2-D, and none in a sound scan. */
class SampleFaultsTest {
    private static final Compute COMPUTE = new Compute(Kernels.best(), new Parallel(1, () -> {}));
    private static final Mishaps CENTRE_OUT = Mishaps.NONE.withOrder(LineOrder.CENTRE_OUT);
    private static final Scan SLAB = new Simulation(Scenario.of(new Shape(36, 32, 24), 4)
                    .withMishaps(CENTRE_OUT)
                    .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U2, 0.5, 12, 1)))
            .scan();
    private static final Scan SLICE = new Simulation(
                    Scenario.of(new Shape(96, 96, 1), 4).withUndersampling(null).withMishaps(CENTRE_OUT))
            .scan();

    private static Scan scan(boolean flat) {
        return flat ? SLICE : SLAB;
    }

    private static KSpace kspace(Scan scan) {
        return scan.slabs().getFirst().kspace();
    }

    private static float[] line(Scan scan, int fromCentre) {
        Shape shape = kspace(scan).shape();
        return new ContrastLine(4, shape.ny() / 2 + fromCentre, shape.nz() / 2).read(kspace(scan));
    }

    private static List<Finding> findings(Scan scan) {
        return Stream.of(
                        Clipping.measure(COMPUTE, scan),
                        Interference.measure(COMPUTE, scan),
                        Transient.measure(COMPUTE, scan),
                        Wrap.measure(COMPUTE, scan))
                .flatMap(remedy -> remedy.findings(true).stream())
                .toList();
    }

    private static Finding only(FindingKind kind, Scan scan) {
        List<Finding> findings = findings(scan);
        assertThat(findings).extracting(Finding::kind).containsExactly(kind);
        return findings.getFirst();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSoundScanShowsNone(boolean flat) {
        assertThat(findings(scan(flat))).isEmpty();
    }

    @ParameterizedTest
    @EnumSource(LineOrder.class)
    void nodsFoldsAndLittleNoisePassForNone(LineOrder order) {
        Mishaps mishaps = Mishaps.NONE.withOrder(order).withNod(3, 3).withPhaseFieldOfView(0.7);

        assertThat(findings(new Simulation(Scenario.of(new Shape(64, 64, 1), 4)
                                .withUndersampling(null)
                                .withSnr(300)
                                .withMishaps(mishaps))
                        .scan()))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void clippingIsNamed(boolean flat) {
        float[] centre = line(scan(flat), 0);
        float rail = 0.4f
                * (float) IntStream.range(0, centre.length)
                        .mapToDouble(i -> Math.abs(centre[i]))
                        .max()
                        .orElseThrow();
        Scan clipped = EditedKSpace.inScan(scan(flat), (_, _, _, samples) -> {
            for (int i = 0; i < samples.length; i++) {
                samples[i] = Math.clamp(samples[i], -rail, rail);
            }
        });

        assertThat(only(FindingKind.RECEIVER_CLIPPED, clipped).severity()).isEqualTo(Severity.UNUSABLE);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aToneInOneRunIsPlaced(boolean flat) {
        Scan scan = scan(flat);
        int nx = kspace(scan).shape().nx();
        double size = 8 * Math.sqrt(scan.noise().values()[0] / nx);
        Scan zipped = EditedKSpace.inScan(scan, (contrast, ky, kz, samples) -> {
            double phase = 2 * Math.PI * new SplittableRandom(1000L * ky + kz).nextDouble();
            for (int i = 0; contrast >= 8 && i < samples.length / 2; i++) {
                double angle = phase + 2 * Math.PI * 7.2 * i / nx;
                samples[2 * i] += (float) (size * Math.cos(angle));
                samples[2 * i + 1] += (float) (size * Math.sin(angle));
            }
        });

        Finding finding = only(FindingKind.INTERFERENCE, zipped);
        assertThat(finding.detail()).contains("20°");
        assertThat(finding.figures().get("fromCentreMm"))
                .isCloseTo(7 * scan.geometry().voxelSizeMm().x(), within(0.1));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRunWithoutDummyScansIsNamed(boolean flat) {
        Scan scan = scan(flat);
        var clock = new ScanClock(scan.protocol(), kspace(scan));
        Scan relaxed = EditedKSpace.inScan(scan, (contrast, ky, kz, samples) -> {
            double recovery = Math.exp(-36 / 900.0);
            double kept = recovery
                    * Math.cos(Math.toRadians(clock.runOf(contrast).excitation().flipAngleDeg()));
            int shot = clock.linesBefore(
                    contrast,
                    kspace(scan).timeSeconds(contrast, ky, kz)
                            - kspace(scan)
                                    .timeSeconds(
                                            0,
                                            kspace(scan).shape().ny() / 2,
                                            kspace(scan).shape().nz() / 2));
            for (int i = 0; i < samples.length; i++) {
                samples[i] *= (float) (1 + (recovery - kept) / (1 - recovery) * Math.pow(kept, shot));
            }
        });

        Finding finding = only(FindingKind.NO_STEADY_STATE, relaxed);
        assertThat(finding.severity()).isEqualTo(Severity.UNUSABLE);
        assertThat(finding.detail()).contains("20°");
    }

    /** By a share of the field of view, along the phase encoding. */
    private static Scan shifted(Scan scan, double share) {
        return EditedKSpace.inScan(scan, (_, ky, _, samples) -> {
            int fromCentre = ky - kspace(scan).shape().ny() / 2;
            double angle = 2 * Math.PI * share * fromCentre;
            for (int i = 0; i < samples.length; i += 2) {
                float re = samples[i];
                samples[i] = (float) (re * Math.cos(angle) - samples[i + 1] * Math.sin(angle));
                samples[i + 1] = (float) (re * Math.sin(angle) + samples[i + 1] * Math.cos(angle));
            }
        });
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void halfAFieldOfViewIsUndone(boolean flat) {
        Scan rolled = shifted(scan(flat), 0.5);

        assertThat(only(FindingKind.HEAD_WRAPS, rolled).corrected()).isTrue();
        assertThat(line(Wrap.measure(COMPUTE, rolled).applyTo(rolled), 1))
                .containsExactly(line(scan(flat), 1), within(1e-6f * Math.abs(line(rolled, 0)[0])));
    }

    @Test
    void anyOtherWrapIsLeftAndUnusable() {
        Scan rolled = shifted(SLAB, 0.3);

        assertThat(only(FindingKind.HEAD_WRAPS, rolled).severity()).isEqualTo(Severity.UNUSABLE);
        assertThat(Wrap.measure(COMPUTE, rolled).applyTo(rolled)).isSameAs(rolled);
    }
}
