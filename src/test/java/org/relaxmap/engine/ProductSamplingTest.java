package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.errors.ErrorModel;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.CentredFft;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;

/** A slice, sampled as scanners' own sequences sample it, and saved as their converters save it. */
class ProductSamplingTest {
    private static final int NX = 64;
    private static final int NY = 56;
    private static final Simulation SLICE =
            new Simulation(Scenario.of(new Shape(NX, NY, 1), 8).withSnr(100).withUndersampling(null));

    private static boolean isCentral(int k, int length) {
        return Math.abs(k - (length - 1) / 2.0) < 8;
    }

    private static List<Sampling> lines(IntPredicate acquired) {
        var lines = new BitSet();
        IntStream.range(0, NY).filter(acquired).forEach(lines::set);
        return Collections.nCopies(Scans.samplings(SLICE.scan()).size(), new Sampling(NY, 1, lines));
    }

    private static Reconstruction run(Scan scan) {
        return Engine.reconstruct(scan, SLICE.b1(), Settings.of(Method.JOINT).withKeepImages(true), Observer.NONE);
    }

    private static double errorOfT1(Reconstruction result) {
        return Scans.errors(result, SLICE).get(MapKind.T1);
    }

    @Test
    void referenceLinesThatAreShorterThanTheOthersLeaveNoGhost() {
        List<Sampling> twofold = lines(ky -> ky % 2 == 0 || isCentral(ky, NY));
        Scan whole = Scans.edited(SLICE.scan(), twofold, SLICE.scan().noise(), (_, _, _) -> {});
        Scan cut = Scans.edited(SLICE.scan(), twofold, SLICE.scan().noise(), (ky, _, samples) -> {
            for (int i = 0; i < samples.length; i++) {
                samples[i] = ky % 2 == 0 || isCentral(i / 2 % NX, NX) ? samples[i] : 0;
            }
        });
        Volume expected = run(whole).images().getFirst();
        assertThat(Score.nrmse(run(cut).images().getFirst(), expected, SLICE.brain()))
                .isLessThan(0.015);
    }

    @Test
    void partialFourierIsRestoredBeyondLeastSquares() {
        Scan partial = Scans.edited(
                SLICE.scan(), lines(ky -> ky >= NY / 4), SLICE.scan().noise(), (_, _, _) -> {});
        Reconstruction filledWithZeros =
                Engine.reconstruct(partial, SLICE.b1(), Settings.of(Method.LSQ), Observer.NONE);
        Reconstruction restored = run(partial);
        assertThat(restored.convergence().converged()).isTrue();
        assertThat(errorOfT1(restored)).isLessThan(0.8 * errorOfT1(filledWithZeros));
    }

    @Test
    void theDefaultMethodRestoresPartialFourierAsWellAsJoint() {
        Scan partial = Scans.edited(
                SLICE.scan(), lines(ky -> ky >= NY / 4), SLICE.scan().noise(), (_, _, _) -> {});
        Reconstruction restored = Engine.reconstruct(partial, SLICE.b1(), Settings.of(Method.AMP_PE), Observer.NONE);
        assertThat(restored.convergence().converged()).isTrue();
        assertThat(restored.stageSeconds()).containsKeys("image prior", "partial Fourier");
        Map<MapKind, Double> errors = Scans.errors(restored, SLICE);
        Scans.errors(run(partial), SLICE)
                .forEach((kind, joint) ->
                        assertThat(errors.get(kind)).as(kind.label()).isLessThan(1.05 * joint));

        Reconstruction stopped =
                Engine.reconstruct(partial, SLICE.b1(), Scans.limited(Method.AMP_PE, 10, 1), Observer.NONE);
        assertThat(stopped.convergence().iterations()).isEqualTo(10);
    }

    @Test
    void theErrorsOfPartialFourierKeepTheSmoothingThatRan() {
        Scan partial = Scans.edited(
                SLICE.scan(), lines(ky -> ky >= NY / 4), SLICE.scan().noise(), (_, _, _) -> {});
        ErrorModel model = ErrorModel.of(partial.firstKSpace(), ErrorModel.Smoothing.SEPARATE);
        assertThat(model.mirroredShare()).isPositive();
        assertThat(model.smoothing()).isEqualTo(ErrorModel.Smoothing.SEPARATE);
    }

    @Test
    void withoutNoiseRecordsNothingFoldsAndTheCoilsKeepTheirOwnShading() {
        Scan scan = SLICE.scan();
        Reconstruction without = run(Scans.edited(scan, Scans.samplings(scan), null, (_, _, _) -> {}));
        assertThat(without.findings()).noneMatch(finding -> finding.kind() == FindingKind.FOLD_OVER);
        assertThat(errorOfT1(without)).isLessThan(1.1 * errorOfT1(run(scan)));
        Volume image = without.images().getFirst();
        Volume expected = rootSumOfSquares(scan);
        assertThat(Score.nrmse(Score.comparable(MapKind.PD, image, expected, SLICE.brain()), expected, SLICE.brain()))
                .isLessThan(0.02);
    }

    /** Of the first contrast's coil images. */
    private static Volume rootSumOfSquares(Scan scan) {
        int coils = scan.slabs().getFirst().kspace().coils();
        float[][] lines = new float[NY][2 * coils * NX];
        var alongX = new CentredFft(NX);
        var alongY = new CentredFft(NY);
        for (int ky = 0; ky < NY; ky++) {
            scan.slabs().getFirst().kspace().read(0, ky, 0, lines[ky]);
            for (int at = 0; at < lines[ky].length; at += 2 * NX) {
                alongX.transform(lines[ky], at, lines[ky], at, true);
            }
        }
        Volume sums = Volume.zeros(scan.geometry());
        float[] column = new float[2 * NY];
        for (int i = 0; i < coils * NX; i++) {
            for (int ky = 0; ky < NY; ky++) {
                System.arraycopy(lines[ky], 2 * i, column, 2 * ky, 2);
            }
            alongY.transform(column, 0, column, 0, true);
            for (int y = 0; y < NY; y++) {
                float sum = sums.values()[y * NX + i % NX];
                sums.values()[y * NX + i % NX] = (float) Math.hypot(sum, Math.hypot(column[2 * y], column[2 * y + 1]));
            }
        }
        return sums;
    }
}
