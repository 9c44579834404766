package org.relaxmap.mri.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.simulation.Scenario.PAPER_PROTOCOL;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.relaxmap.mri.pattern.Schedule.Line;

class ScheduleTest {
    private static Schedule of(Scheme scheme) {
        return new Schedule(new Undersampling(Density.POISSON_DISK, scheme, 0.15, null, 1), 232, 96, PAPER_PROTOCOL);
    }

    @ParameterizedTest
    @EnumSource
    void theShotsPlayEveryLineOfEveryContrastOnce(Scheme scheme) {
        Schedule schedule = of(scheme);
        for (int contrast = 0; contrast < 12; contrast++) {
            int flip = contrast / 4;
            int echo = contrast % 4;
            int[] played = schedule.shots().stream()
                    .filter(shot -> shot.excitation() == flip)
                    .map(shot -> shot.echoes().get(echo))
                    .mapToInt(line -> line.ky() * 96 + line.kz())
                    .sorted()
                    .toArray();
            assertThat(played).isEqualTo(schedule.samplings().get(contrast).lines());
        }
    }

    @Test
    void blipsAreSmallAndOnlyWhereEchoesDiffer() {
        assertThat(of(Scheme.U2).largestBlip(Line::ky)).isZero();
        assertThat(of(Scheme.U1).largestBlip(Line::ky)).isBetween(1, 20);
        assertThat(of(Scheme.U1).largestBlip(Line::kz)).isBetween(1, 20);
    }

    @Test
    void aShotTakesOneRepetitionTimeWhateverItsEchoes() {
        assertThat(of(Scheme.U1).scanSeconds()).isCloseTo(3341 * 3 * 0.036, within(1e-9));
        assertThat(of(Scheme.U1).fullScanSeconds()).isCloseTo(Math.PI * 116 * 48 * 3 * 0.036, within(5.0));
    }
}
