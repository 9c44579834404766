package org.relaxmap.engine.tissue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.engine.tissue.HeadImages.B1;
import static org.relaxmap.engine.tissue.HeadImages.BOX;
import static org.relaxmap.engine.tissue.HeadImages.COMPUTE;
import static org.relaxmap.engine.tissue.HeadImages.ONES;
import static org.relaxmap.engine.tissue.HeadImages.PROTOCOL;
import static org.relaxmap.engine.tissue.HeadImages.TRUE;
import static org.relaxmap.engine.tissue.HeadImages.brain;
import static org.relaxmap.engine.tissue.HeadImages.field;
import static org.relaxmap.engine.tissue.HeadImages.fitted;
import static org.relaxmap.engine.tissue.HeadImages.magnitudes;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.numerics.Quantiles;

class TransmitCorrectionTest {
    private static final List<float[]> IMAGES = magnitudes(PROTOCOL, B1);

    /** The mean size of T1's error in the brain, once its median is divided out. */
    private static double error(FittedMaps maps) {
        IntToDoubleFunction log = i -> Math.log(maps.values().get(MapKind.T1)[i] / TRUE.get(MapKind.T1)[i]);
        double scale = new Quantiles(brain(), log).median();
        return brain().mapToDouble(i -> Math.abs(log.applyAsDouble(i) - scale))
                .average()
                .orElseThrow();
    }

    /** A power of 2 makes the field as uneven as it is at 7 T. */
    @ParameterizedTest
    @CsvSource({"1, 2, 0.04", "2.5, 2, 0.06", "1, 1, 0.04"})
    void withoutAMapTheFieldComesFromTheBrain(double power, int echoes, double maxError) {
        var protocol = Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 25.0).subList(0, echoes));
        FittedMaps plain = fitted(protocol, magnitudes(protocol, field(i -> Math.pow(B1[i], power))), ONES);
        assertThat(error(plain)).isGreaterThan(2 * maxError);

        var remedy = TransmitCorrection.measure(COMPUTE, plain);
        FittedMaps corrected = remedy.applyTo(plain);

        assertThat(error(corrected)).isLessThan(maxError);
        assertThat(brain().mapToDouble(i -> corrected.images().b1()[i])
                        .average()
                        .orElseThrow())
                .isCloseTo(1, within(0.03));
        assertThat(remedy.findings(true)).extracting(Finding::id).containsExactly("b1-estimated");
        assertThat(Verdict.of(remedy.findings(true))).isEqualTo(Verdict.DOUBTFUL);
        assertThat(Tissues.measure(COMPUTE, corrected, null, 3.0, null).summaries())
                .hasSize(echoes > 1 ? 3 : 0);
    }

    @Test
    void aBallOfGelKeepsItsT1() {
        List<float[]> ball = PROTOCOL.contrasts().stream()
                .map(contrast -> field(
                        i -> TRUE.positionMm(i).length() < 68 ? SignalModel.signal(contrast, Voxel.TYPICAL, B1[i]) : 0))
                .toList();
        FittedMaps plain = fitted(PROTOCOL, ball, ONES);

        var remedy = TransmitCorrection.measure(COMPUTE, plain);

        assertThat(remedy.applyTo(plain)).isSameAs(plain);
        assertThat(remedy.findings(true)).isEmpty();
    }

    private static List<Finding> findings(float[] given) {
        return TransmitCorrection.measure(COMPUTE, fitted(PROTOCOL, IMAGES, given))
                .findings(true);
    }

    @Test
    void aRightMapPassesWhateverItsScale() {
        assertThat(findings(B1)).isEmpty();
        assertThat(findings(field(i -> 1.1 * B1[i]))).isEmpty();
    }

    /** Blurred images leave the brain's rim with no pure white matter, as an undersampled scan of large voxels does. */
    @Test
    void mixedVoxelsDoNotBlameARightMap() {
        List<float[]> blurred = IMAGES.stream()
                .map(image -> {
                    float[] result = new float[image.length];
                    COMPUTE.blur(BOX, TRUE.grid().voxelSizeMm(), 1.8).apply(image, result);
                    return result;
                })
                .toList();

        assertThat(TransmitCorrection.measure(COMPUTE, fitted(PROTOCOL, blurred, B1))
                        .findings(true))
                .isEmpty();
    }

    @Test
    void noiseThatRisesTowardsTheMiddleDoesNotBlameARightMap() {
        var random = new Random(1);
        float[] deviations =
                field(i -> 0.22 * Math.exp(-Math.pow(TRUE.positionMm(i).length() / 70, 2)));
        FittedMaps maps = fitted(PROTOCOL, IMAGES, B1);
        float[] t1 = maps.values().get(MapKind.T1);
        for (int i = 0; i < t1.length; i++) {
            t1[i] *= (float) Math.exp(deviations[i] * random.nextGaussian());
        }

        assertThat(Verdict.of(TransmitCorrection.measure(COMPUTE, maps).findings(true)))
                .isEqualTo(Verdict.GOOD);
    }

    static Stream<Arguments> wrongMaps() {
        int nz = BOX.nz();
        return Stream.of(
                seenAt("displaced", at -> at.plus(new Vec3(0, 20, 0))),
                seenAt("mirrored", at -> new Vec3(-at.x(), at.y(), at.z())),
                seenAt("a smaller head's", at -> at.times(1.7).plus(new Vec3(0, 0, 15))),
                Arguments.argumentSet(
                        "shuffled",
                        field(i -> B1[i - i % nz + (i % nz < nz / 2 ? 2 * (i % nz) : 2 * (i % nz) - nz + 1)])));
    }

    private static Arguments seenAt(String name, UnaryOperator<Vec3> place) {
        return Arguments.argumentSet(name, field(i -> {
            Vec3 at = TRUE.grid().indicesOf(place.apply(TRUE.positionMm(i)));
            return B1[
                    BOX.indexZFastest(nearest(at.x(), BOX.nx()), nearest(at.y(), BOX.ny()), nearest(at.z(), BOX.nz()))];
        }));
    }

    private static int nearest(double index, int size) {
        return Math.clamp(Math.round(index), 0, size - 1);
    }

    @ParameterizedTest
    @MethodSource("wrongMaps")
    void aWrongMapIsNamed(float[] given) {
        List<Finding> findings = findings(given);

        assertThat(findings).extracting(Finding::id).containsExactly("b1-mismatch");
        assertThat(Verdict.of(findings)).isNotEqualTo(Verdict.GOOD);
    }
}
