package org.relaxmap.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

class ScoreTest {
    private static Volume of(float... values) {
        return new Volume(Scenario.of(new Shape(3, 1, 1), 1).geometry(), values);
    }

    @Test
    void onlyTheMaskCounts() {
        assertThat(Score.nrmse(of(3, 5, 99), of(3, 4, 1), of(1, 2, 0))).isCloseTo(0.2, within(1e-9));
    }

    @Test
    void onlyProtonDensityIsForgivenItsScale() {
        Volume doubled = of(6, 8, 0);
        Volume wanted = of(3, 4, 1);
        assertThat(Score.nrmse(
                        Map.of(MapKind.T1, doubled, MapKind.PD, doubled),
                        Map.of(MapKind.T1, wanted, MapKind.PD, wanted, MapKind.R2STAR, wanted),
                        of(1, 1, 0)))
                .containsExactly(Map.entry(MapKind.T1, 1.0), Map.entry(MapKind.PD, 0.0));
    }

    @Test
    void anEmptyMaskGivesNoScore() {
        assertThatThrownBy(() -> Score.nrmse(of(1, 1, 1), of(1, 1, 1), of(0, 0, 0)))
                .isInstanceOf(BadInputException.class);
    }
}
