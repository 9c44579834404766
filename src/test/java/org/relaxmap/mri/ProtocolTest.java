package org.relaxmap.mri;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class ProtocolTest {
    @Test
    void aScanGivesOnlyWhatItDetermines() {
        List<Double> flips = List.of(5.0, 20.0);
        List<Double> echoes = List.of(4.0, 12.0);
        assertThat(Protocol.of(flips, 20, echoes).maps())
                .containsExactly(MapKind.T1, MapKind.R2STAR, MapKind.T2STAR, MapKind.PD, MapKind.R1);
        assertThat(Protocol.of(flips, 20, List.of(4.0)).maps()).containsExactly(MapKind.T1, MapKind.PD, MapKind.R1);
        assertThat(Protocol.of(List.of(5.0), 20, echoes).maps()).containsExactly(MapKind.R2STAR, MapKind.T2STAR);
        assertThat(Protocol.of(flips, Double.NaN, echoes).maps()).containsExactly(MapKind.R2STAR, MapKind.T2STAR);
        assertThat(Protocol.of(List.of(5.0, 5.0), 20, List.of(4.0)).maps()).isEmpty();
    }

    @Test
    void anMtRunGivesSaturationButNeverStandsInForAFlipAngle() {
        var pd = new Excitation(6, 25, List.of(4.0));
        var t1 = new Excitation(21, 25, List.of(4.0));
        var laterEcho = new Excitation(6, 25, List.of(6.0), true);

        assertThat(new Protocol(List.of(pd, t1, pd.withMtPulse(true))).maps())
                .containsExactly(MapKind.T1, MapKind.PD, MapKind.R1, MapKind.MT_SATURATION);
        assertThat(new Protocol(List.of(t1, pd.withMtPulse(true))).maps()).isEmpty();
        assertThat(new Protocol(List.of(pd, t1, laterEcho)).maps()).containsExactly(MapKind.T1, MapKind.PD, MapKind.R1);
    }

    @Test
    void singleEchoesAtDifferentTimesGiveNoT1() {
        var protocol = new Protocol(List.of(new Excitation(5, 20, List.of(4.0)), new Excitation(20, 20, List.of(9.0))));
        assertThat(protocol.maps()).isEmpty();
    }
}
