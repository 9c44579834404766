package org.relaxmap.formats.twix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.formats.raw.PulseqStamp;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Verdict;

class TwixHeaderTest extends TwixCase {
    private static double variance(OpenScan open, int coil) {
        NoiseCovariance noise = Objects.requireNonNull(open.scan().noise());
        return noise.values()[2 * coil * (noise.coils() + 1)];
    }

    /** The adjustment sampled twice as fast, and with the first and last element on each other's channel. */
    @Test
    void theNoiseComesFromTheLatestAdjustmentThatHasAny() {
        DatFile file = slab(10);
        DatFile stale = DatFile.coilAdjustment(16, 256).set("sRXSPEC.alDwellTime[0]", 50_000);
        file.adjustments.addAll(
                List.of(stale, DatFile.coilAdjustment(16, 256).coils("H3", "H2", "H1"), DatFile.coilAdjustment(0, 0)));
        file.adjustments.getLast().records.removeLast();
        OpenScan open = open(file.vd());

        assertThat(variance(open, 0)).isCloseTo(9, withinPercentage(5));
        assertThat(variance(open, 2)).isCloseTo(1, withinPercentage(5));
        assertThat(open.warnings()).isEmpty();
        assertLinesInPlace(open);
    }

    @Test
    void anAdjustmentInAFileOfItsOwnGivesTheNoiseToo() {
        assertThat(variance(open(DatFile.coilAdjustment(16, 256).vb(), slab(10).vb()), 1))
                .isCloseTo(4, withinPercentage(5));
    }

    @Test
    void noiseThatTheReceiverFilteredCountsForMore() {
        DatFile adjustment = DatFile.coilAdjustment(16, 256);
        for (DatRecord record : adjustment.records) {
            for (int i = record.samples.length - 1; i >= 2; i--) {
                record.samples[i] = (float) ((record.samples[i] + 0.25 * record.samples[i - 2]) / Math.hypot(1, 0.25));
            }
        }
        DatFile file = slab(10);
        file.adjustments.add(adjustment);

        assertThat(variance(open(file.vd()), 1)).isCloseTo(4 / 0.793, withinPercentage(5));
    }

    @ParameterizedTest
    @CsvSource({"true, N4_VB17A, 30.05", "false, N4_VE11C, 30", "false, '', 5"})
    void aScansOwnNoiseRecordHasItsSoftwaresDwellTime(boolean vb, String baseline, double dwellUs) {
        DatFile file = slab(10).set("sProtConsistencyInfo.tBaselineString", '"' + baseline + '"');
        file.records.addAll(0, DatFile.coilAdjustment(16, 256).records.subList(0, 16));

        assertThat(variance(open(vb ? file.vb() : file.vd()), 0)).isCloseTo(2 * dwellUs / 10, withinPercentage(5));
    }

    @Test
    void thePatientAndTheStudyAreRead() {
        String study = "1.3.12.2.1107.5.2.63.1.30000026011508";
        String frame = "1.3.12.2.1107.5.2.63.1.1.20260115093005123.0.0.0";
        DatFile file = slab(10);
        file.parameters.putAll(Map.of(
                "tPatientName", "Müller, Jane",
                "PatientID", "P-17",
                "PatientBirthDay", "19700203",
                "PatientSex", "1",
                "tPatientPosition", "FFS",
                "StudyLOID", study,
                "tStudyDescription", "Head",
                "FrameOfReference", frame));
        DatFile anonymous = slab(20);
        anonymous.parameters.putAll(
                Map.of("tPatientName", "xxx", "PatientBirthDay", "xxxxxxxx", "StudyLOID", "1.0.66327775"));
        DatFile stranger = slab(20);
        stranger.parameters.put("PatientID", "P-18");

        assertThat(open(file.vd()).identity())
                .isEqualTo(new Identity(
                        "Müller^Jane",
                        "P-17",
                        "19700203",
                        "F",
                        "FFS",
                        study,
                        null,
                        "20260115",
                        null,
                        "Head",
                        null,
                        null,
                        frame));
        assertThat(open(anonymous.vd()).identity()).isEqualTo(Identity.UNKNOWN);
        assertThatThrownBy(() -> open(file.vd(), stranger.vd()))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("different patients");
    }

    @ParameterizedTest
    @CsvSource({"sPrepPulses.ucMTC, 0x1", "sPrepPulses.lMTCMode, 2"})
    void theHeaderSaysWhichRunHasTheMtPulse(String key, String value) {
        OpenScan open = open(
                slab(6).set(key, value).vd(),
                slab(5).set("sPrepPulses.lMTCMode", 1).vd(),
                slab(20).vd());

        List<Double> echoes = List.of(7.0, 15.0);
        assertThat(open.scan().protocol().excitations())
                .containsExactly(
                        new Excitation(5, 36, echoes),
                        new Excitation(20, 36, echoes),
                        new Excitation(6, 36, echoes, true));
        assertThat(open.interpretations())
                .anyMatch(text -> text.contains("meas1.dat") && text.contains("MT pulse, as its header"));
    }

    @Test
    void aPulseqFileStatesItsSequenceAndNoProtocol() {
        DatFile file = DatFile.gradientEcho(15, NX, NY, 1)
                .set("tSequenceFileName", "\"%CustomerSeq%\\pulseq\"")
                .set("sWiPMemBlock.tFree", "\"vfa.seq\"")
                .set("sKSpace.lPhaseEncodingLines", 64);
        file.records.removeIf(record -> record.echo > 0);
        file.parameters.put("tSequenceVariant", "00a7f0d4b3b423d3ba8ed350c349795f");
        OpenScan open = open(file.vb());

        assertThat(open.header().pulseq()).contains(new PulseqStamp("vfa.seq", "00a7f0d4b3b423d3ba8ed350c349795f"));
        assertThat(open.scan().protocol().contrasts().getFirst().flipAngleDeg()).isNaN();
        assertThat(kspace(open).shape().ny()).isEqualTo(NY);
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            ucSequenceType, 4, EPI
            ucSequenceType, 2, TrueFISP
            ucSequenceType, 8, spin echo
            sKSpace.ucTrajectory, 0x2, radial
            sKSpace.ucTrajectory, 4, spiral
            sPrepPulses.ucInversion, 2, inversion pulse
            sPrepPulses.ucT2Prep, 2, T2 preparation
            sSliceAcceleration.lMultiBandFactor, 2, multiband
            tSequenceFileName, tfl_b1map, DICOM series
            tSequenceFileName, %AdjustSeq%/AdjFreSeq, adjustments
            sKSpace.lBaseResolution, 0, no matrix
            alTR[0], soon, no number
            """)
    void whatIsNoSpoiledGradientEchoIsNamed(String key, String value, String words) {
        assertRefused(slab(10).set(key, value).vd(), "meas1.dat", words);
    }

    @Test
    void aFileThatIsCutShortAnywhereIsRefused() {
        DatFile adjusted = DatFile.gradientEcho(10, 4, 4, 1);
        adjusted.adjustments.add(DatFile.coilAdjustment(1, 16));
        for (byte[] whole : List.of(
                adjusted.vd(), adjusted.vb(), DatFile.gradientEcho(10, 4, 4, 1).vd())) {
            // What follows the last record's header is padding.
            for (int length = 16; length < whole.length - 700; length += 331) {
                assertRefused(Arrays.copyOf(whole, length), "cut short");
            }
        }
    }

    @Test
    void anOverwrittenRecordIsFound() {
        for (byte filler : new byte[] {0, -1, 'x'}) {
            byte[] file = slab(10).vd();
            Arrays.fill(file, file.length / 2, file.length / 2 + 2000, filler);
            assertRefused(file, "damaged", "no record at byte");
        }
    }

    @Test
    void aScanThatWasStoppedIsDoubtful() {
        DatFile file = slab(10);
        file.records.getFirst().flag(28);
        file.records.getLast().flag(29);
        assertThat(Verdict.of(open(file.vd()).findings())).isEqualTo(Verdict.GOOD);

        file.records.removeIf(record -> record.line > NY - 3);
        assertThat(Verdict.of(open(file.vd()).findings())).isEqualTo(Verdict.DOUBTFUL);
    }
}
