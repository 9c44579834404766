package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.CONTRAST;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.REPETITION;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SET;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;

class ProtocolTest extends ReaderCase {
    @Test
    void flipAnglesMayCountInRepetition() {
        reading(clean().flipsIn(REPETITION)).givesTheCleanScan().records("counter repetition");
        reading(clean().each(line -> line.set(REPETITION, line.set()))).givesTheCleanScan();
    }

    @ParameterizedTest
    @CsvSource({"PHASE, phase", "SEGMENT, segment", "USER, user0", "AVERAGE, average"})
    void flipAnglesInAnotherCounterNeedTheOption(AcquisitionField field, String counter) {
        reading(clean().flipsIn(field))
                .isRefused(counter, "flipAngleCounter")
                .with("'flipAngleCounter': '" + counter + "'")
                .givesTheCleanScan();
    }

    @Test
    void flipAnglesInContrastNeedTheOption() {
        Scan oneEcho = Toy.scan(Toy.SHAPE, 3, Protocol.of(List.of(5.0, 10.0), 36, List.of(7.0)));
        reading(new Draft(oneEcho).flipsIn(CONTRAST))
                .isRefused("flipAngleCounter")
                .with("'flipAngleCounter': 'contrast'")
                .gives(oneEcho);
    }

    @Test
    void theOrderOfFilesAndRecordsDoesNotShow() {
        Draft[] flips = perFlip();
        for (int i = 0; i < flips.length; i++) {
            flips[i].withNoise(i);
        }
        List<double[]> covariances = new ArrayList<>();
        for (int round = 0; round < 3; round++) {
            reading(flips)
                    .givesTheCleanScan()
                    .check(open -> covariances.add(open.scan().noise().values()));
            Collections.rotate(Arrays.asList(flips), 1);
            for (Draft flip : flips) {
                Collections.shuffle(flip.lines, new Random(round));
                Collections.shuffle(flip.noise, new Random(round));
            }
        }
        assertThat(covariances).allSatisfy(values -> assertThat(values).isEqualTo(covariances.getFirst()));
    }

    @Test
    void contrastsAreOrderedByFlipAngleAndEchoTime() {
        reading(clean().each(line -> line.set(SET, 2 - line.set()).set(CONTRAST, 1 - line.echo()))
                        .list("flipAngle_deg", 20, 10, 5)
                        .list("TE", 15, 7))
                .givesTheCleanScan();
    }

    @Test
    void countersMayStartAtOne() {
        reading(clean().each(line -> line.shift(SET, 1).shift(CONTRAST, 1))).givesTheCleanScan();
    }

    @Test
    void filesSplitFromOneScanMayKeepItsWholeList() {
        reading(IntStream.of(2, 0, 1)
                        .mapToObj(i -> clean().keep(line -> line.set() == i))
                        .toArray(Draft[]::new))
                .givesTheCleanScan();
    }

    @Test
    void echoesMayComeInFilesOfTheirOwn() {
        reading(
                        clean().keep(line -> line.echo() == 1)
                                .each(line -> line.set(CONTRAST, 0))
                                .list("TE", 15),
                        clean().keep(line -> line.echo() == 0).list("TE", 7))
                .givesTheCleanScan();
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            TE, 7 15 0 0 0 0
            TE, 7 15 15 15
            TE, 7 15 23
            TE, 7 15 10 10 10 10
            TE, 7 15 23 31 39 47
            TE, 7 15 7 15 7 15
            TE, 7 7 7 15 15 15
            TR, 36 36 36
            TR, 36 0 0 0
            flipAngle_deg, 5 10 20 0 0
            flipAngle_deg, 5 10 20 90
            flipAngle_deg, 5 5 10 10 20 20
            flipAngle_deg, 5 10 20 5 10 20
            """)
    void paddedAndRepeatedListsGiveTheScan(String element, String values) {
        reading(clean().list(element, (Object[]) values.split(" "))).givesTheCleanScan();
    }

    @Test
    void aSurplusThatIsDroppedIsWarnedOf() {
        Draft[] flips = perFlip();
        flips[1].list("flipAngle_deg", 10, 90).list("TR", 36, 500);
        reading(flips).givesTheCleanScan().warns("more flip angles (10, 90)").warns("repetition times (36, 500)");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            TE            |                  | echoTimesMs      | [7, 15]
            TE            | 7                | echoTimesMs      | [7, 15]
            TE            | 7 7              | echoTimesMs      | [7, 15]
            TE            | 7 9 11 13 15 17  | echoTimesMs      | [7, 15, 7, 15, 7, 15]
            TE            | 7 40             | echoTimesMs      | [7, 15]
            TE            | 0 15             | echoTimesMs      | [7, 15]
            TE            | 0.007 0.015      | echoTimesMs      | [7, 15]
            TR            |                  | repetitionTimeMs | 36
            TR            | 36 40            | repetitionTimeMs | 36
            TR            | 36 900 900       | repetitionTimeMs | [36, 36, 36]
            flipAngle_deg |                  | flipAnglesDeg    | [5, 10, 20]
            flipAngle_deg | 5                | flipAnglesDeg    | [5, 10, 20]
            flipAngle_deg | 5 5 5            | flipAnglesDeg    | [5, 10, 20]
            flipAngle_deg | 5 10             | flipAnglesDeg    | [5, 10, 20]
            flipAngle_deg | 5 5 10 20        | flipAnglesDeg    | [5, 10, 20]
            flipAngle_deg | 5 10 200         | flipAnglesDeg    | [5, 10, 20]
            flipAngle_deg | 0.087 0.17 0.35  | flipAnglesDeg    | [5, 10, 20]
            """)
    void aMissingOrAmbiguousListNamesTheOptionThatSettlesIt(
            String element, String values, String option, String value) {
        reading(clean().list(element, values == null ? new Object[0] : values.split(" ")))
                .isRefused(option)
                .with("'" + option + "': " + value)
                .givesTheCleanScan()
                .records("option " + option);
    }

    @Test
    void anOptionOfTheWrongLengthOrUnitIsRefused() {
        Reading reading = reading(clean());
        reading.with("'flipAnglesDeg': [5, 10]").isRefused("flipAnglesDeg has 2 values", "3 flip angles");
        reading.with("'echoTimesMs': [7, 15, 23]").isRefused("echoTimesMs has 3 values");
        reading.with("'repetitionTimeMs': [36, 40]").isRefused("repetitionTimeMs has 2 values");
        reading.with("'echoTimesMs': [0.007, 0.015]").isRefused("echoTimesMs", "not seconds");
        reading.with("'repetitionTimeMs': 0.036").isRefused("repetitionTimeMs", "not seconds");
    }

    @Test
    void givenFlipAnglesFollowTheOrderOfTheFiles() {
        reading(clean().onlyFlip(2, 5), clean().onlyFlip(0, 5), clean().onlyFlip(1, 5))
                .isRefused("the same flip angle", "flipAnglesDeg")
                .with("'flipAnglesDeg': [20, 5, 10]")
                .givesTheCleanScan();
    }

    @Test
    void eachFlipAngleMayHaveItsOwnTimes() {
        Scan scan = Toy.scan(
                Toy.SHAPE,
                3,
                new Protocol(List.of(
                        new Excitation(5, 30, List.of(7.0, 15.0, 23.0)), new Excitation(20, 18, List.of(4.0, 9.0)))));
        reading(new Draft(scan).list("TE", 7, 15, 23, 4, 9)).gives(scan);
        reading(
                        new Draft(scan).onlyFlip(1, 20).list("TR", 18).list("TE", 4, 9),
                        new Draft(scan).onlyFlip(0, 5).list("TR", 30))
                .gives(scan);
    }

    @Test
    void timesInSecondsAreConvertedAndOtherUnitsAskedFor() {
        reading(clean().list("TR", 0.036).list("TE", 0.007, 0.015))
                .givesTheCleanScan()
                .warns("read as seconds");
        reading(clean().list("TR", 36000).list("TE", 7000, 15000))
                .isRefused("timeUnit")
                .with("'timeUnit': 'us'")
                .givesTheCleanScan();
    }

    @Test
    void oneContrastNeedsNoProtocol() {
        Draft draft = clean().onlyFlip(0, 5).keep(line -> line.echo() == 0);
        var unstated = new Contrast(Double.NaN, Double.NaN, Double.NaN);
        for (String parameters : List.of("", "<TR>1</TR><TE>2</TE>")) {
            reading(draft.content("sequenceParameters", parameters))
                    .check(open ->
                            assertThat(open.scan().protocol().contrasts()).containsExactly(unstated));
        }
    }

    @Test
    void repetitionsThatAreRepeatsAreAveraged() {
        Draft[] flips = perFlip();
        Stream.of(flips).forEach(flip -> flip.copy(_ -> true, line -> line.set(REPETITION, 1)));
        reading(flips).givesTheCleanScan().warns("averaged as repeats");
        reading(clean().copy(_ -> true, line -> line.set(REPETITION, 1))).givesTheCleanScan();
    }

    @Test
    void repetitionsWithDifferentSignalsAreNotTakenForRepeats() {
        reading(clean().flipsIn(REPETITION).list("flipAngle_deg", 5))
                .isRefused("signals differ", "flipAnglesDeg")
                .with("'flipAnglesDeg': [5, 10, 20]")
                .givesTheCleanScan();
    }

    @Test
    void setAndRepetitionOfTheSameLengthAreAmbiguous() {
        reading(clean().copy(_ -> true, line -> line.set(REPETITION, 1))
                        .copy(line -> line.get(REPETITION) == 0, line -> line.set(REPETITION, 2)))
                .isRefused("both set and repetition", "flipAngleCounter")
                .with("'flipAngleCounter': 'set'")
                .givesTheCleanScan();
    }

    @Test
    void echoesThatNoCounterTellsApartAreRefused() {
        reading(clean().each(line -> line.set(CONTRAST, 0))).isRefused("no counter", "counter contrast");
    }

    @Test
    void aScanThatEndsEarlyIsWarnedOf() {
        String announced = Draft.limits("set", 0, 2, 0) + Draft.limits("contrast", 0, 1, 0);
        reading(clean().append("encodingLimits", announced).keep(line -> line.set() != 1))
                .warns("incomplete")
                .check(open -> assertThat(open.scan().protocol().excitations())
                        .extracting(Excitation::flipAngleDeg)
                        .containsExactly(5.0, 20.0));
        reading(clean().append("encodingLimits", announced).keep(line -> line.set() < 2 || line.echo() == 0))
                .warns("announces 2 echoes");
        reading(clean().keep(line -> line.set() < 2 || line.echo() == 0 || line.ky() < 7))
                .warns("incomplete");
    }

    @Test
    void anotherKindOfSequenceIsWarnedOf() {
        reading(clean().list("sequence_type", "SSFP")).warns("spoiled gradient echo");
    }
}
