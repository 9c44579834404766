package org.relaxmap.mri.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;

class MtPulsesTest {
    private static final Voxel BRAIN = new Voxel(0.75, 1.2, 18, 0.013);
    private static final Voxel FAT = new Voxel(0.85, 0.4, 40, 0);

    /** A run as it was played, and the flip angle that its header states. */
    private record Played(double flipDeg, double trMs, boolean pulse, double gain, double statedDeg) {
        Played(double flipDeg, double trMs, boolean pulse) {
            this(flipDeg, trMs, pulse, 1, flipDeg);
        }

        double signal(double fatShare) {
            var contrast = new Excitation(flipDeg, trMs, List.of(2.3), pulse)
                    .contrasts()
                    .getFirst();
            return gain
                    * (fatShare * SignalModel.signal(contrast, FAT, 1)
                            + (1 - fatShare) * SignalModel.signal(contrast, BRAIN, 1));
        }
    }

    private static List<Integer> find(Played... runs) {
        return new MtPulses(
                        Stream.of(runs)
                                .map(run -> new Excitation(run.statedDeg, run.trMs, List.of(2.3)))
                                .toList(),
                        Stream.of(runs).map(Played::toString).toList(),
                        (a, b) -> new MtPulses.Ratio(
                                runs[a].signal(0.1) / runs[b].signal(0.1), runs[a].signal(0.4) / runs[b].signal(0.4)))
                .find(false);
    }

    @ParameterizedTest
    @CsvSource({
        "6, 25, 21, 25, 6, 25",
        "6, 23.7, 20, 18.7, 6, 23.7",
        "4, 18, 25, 18, 6, 37",
        "7, 18, 27, 18, 7, 37",
        "5, 24, 24, 24, 7, 24"
    })
    void theRunWithThePulseIsFoundInAnyOrderAndNoneWithoutIt(
            double pdDeg, double pdMs, double t1Deg, double t1Ms, double mtDeg, double mtMs) {
        var pd = new Played(pdDeg, pdMs, false);
        var t1 = new Played(t1Deg, t1Ms, false);
        var mt = new Played(mtDeg, mtMs, true);

        assertThat(find(mt, pd, t1)).containsExactly(0);
        assertThat(find(t1, mt, pd)).containsExactly(1);
        assertThat(find(pd, mt, t1, mt)).containsExactly(1, 3);
        assertThat(find(pd, t1, new Played(mtDeg, mtMs, false))).isEmpty();
    }

    @Test
    void anotherGainOrAWrongAngleIsNeverTakenForThePulse() {
        var pd = new Played(10, 36, false);
        var t1 = new Played(25, 36, false);

        assertThat(find(pd, t1, new Played(8, 36, false, 0.7, 8))).isEmpty();
        for (Played other : List.of(new Played(10, 36, false, 0.7, 10), new Played(5, 36, false, 1, 10))) {
            assertThatThrownBy(() -> find(pd, t1, other))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContainingAll("mtPulse", "flipAnglesDeg");
        }
    }
}
