package org.relaxmap.formats.twix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.relaxmap.mri.BadInputException;

class ProtocolTextTest {
    @Test
    void ascconvIsFoundInAnyText() {
        Ascconv protocol = Ascconv.in("""
                \0\1 alTR[0] = 1
                ### ASCCONV BEGIN object=MrProtDataImpl@MrProtocolData version=51130001 ###\r
                tSequenceFileName\t = \t""%SiemensSeq%\\tfl_b1map""\r
                sWiPMemBlock.tFree         = "a = b #1.seq"
                sKSpace.ucDimension        = 0x10
                dRotation = -1.25e-002   # a comment
                alTR[0] = 20000
                alTR[1] = 100000
                alTR[3] = 5
                ### ASCCONV END ###" lContrasts = 9
                """);

        assertThat(protocol.text("tSequenceFileName")).isEqualTo("%SiemensSeq%\\tfl_b1map");
        assertThat(protocol.text("sWipMemBlock.tFree")).isEqualTo("a = b #1.seq");
        assertThat(protocol.number("sKSpace.ucDimension")).isEqualTo(16);
        assertThat(protocol.number("dRotation")).isEqualTo(-0.0125);
        assertThat(protocol.numbers("alTR")).containsExactly(20_000.0, 100_000.0);
        assertThat(protocol.number("lContrasts")).isZero();
        assertThatThrownBy(() -> protocol.number("tSequenceFileName"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("no number");
        assertThat(Ascconv.in("### ASCCONV BEGIN ###\nalTR[0] = 2").isEmpty()).isTrue();
    }

    @Test
    void aParametersValueIsToldFromItsAttributes() {
        var tree = new XProtocol("""
                <ParamString."tPatientName">{ "Doe {Jane}" }
                <ParamString."PatientName">  { <Visible> "true" <Comment> "a ""quoted"" word" "Roe" }
                <ParamDouble."Field"> { <Precision> 6 <LimitRange> { 0 7 } 2.893620 }
                <ParamDouble."Zero"> { <Precision> 6 }
                <ParamLong."Cut"> { 12
                """);

        assertThat(tree.text("tPatientName")).contains("Doe {Jane}");
        assertThat(tree.text("PatientName")).contains("Roe");
        assertThat(tree.number("Field")).isEqualTo(2.89362);
        assertThat(tree.number("Zero")).isZero();
        assertThat(tree.text("Cut")).isEmpty();
        assertThat(tree.text("Absent")).isEmpty();
    }
}
