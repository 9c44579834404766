package org.relaxmap.engine.tissue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.numerics.Shape;

class SaturationCorrectionTest {
    private static final Shape BOX = new Shape(2, 2, 72);

    /** Under a field as uneven as at 7 T, in partitions of 2 mm. */
    private static double[] found(DoubleUnaryOperator profile) {
        float[] b1 = new float[BOX.size()];
        float[] mask = new float[BOX.size()];
        Arrays.fill(mask, 1);
        for (int i = 0; i < b1.length; i++) {
            double mm = 2 * (i % 72 - 36);
            b1[i] = (float) ((0.5 + 0.8 * Math.exp(-mm * mm / 3200)) * profile.applyAsDouble(mm));
        }
        return SaturationCorrection.profileIn(b1, mask, BOX, 2);
    }

    @Test
    void aSlabsFlankIsToldFromTheTransmitField() {
        DoubleUnaryOperator slab = mm -> 1 / (1 + Math.pow(mm / 62, 40));

        assertThat(found(_ -> 1)).containsOnly(1);
        double[] profile = found(slab);
        for (int z = 5; z <= 67; z++) {
            assertThat(profile[z]).as("partition %d", z).isCloseTo(slab.applyAsDouble(2 * (z - 36)), within(0.04));
        }
    }

    private static List<TissueSummary> tissues(double white, double grey) {
        return List.of(tissue("white-matter", white), tissue("grey-matter", grey));
    }

    private static TissueSummary tissue(String name, double percent) {
        return new TissueSummary(name, 500, Map.of(MapKind.MT_SATURATION, new TissueSummary.Quartiles(0, percent, 3)));
    }

    @Test
    void aSaturationThatNoBrainHasIsDoubted() {
        assertThat(Tissues.saturationFinding(tissues(1.7, 0.9))).isEmpty();
        assertThat(Tissues.saturationFinding(List.of())).isEmpty();
        assertThat(Tissues.saturationFinding(tissues(0.02, 0.01))).isPresent();
        assertThat(Tissues.saturationFinding(tissues(1, 1.3))).isPresent();
    }
}
