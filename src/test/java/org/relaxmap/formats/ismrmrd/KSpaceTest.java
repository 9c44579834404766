package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.AVERAGE;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.CENTER_SAMPLE;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.DISCARD_POST;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.DISCARD_PRE;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.ENCODING_SPACE_REF;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.FLAGS;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.KSPACE_ENCODE_STEP_1;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.USER;

import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.mri.Scan;
import org.relaxmap.numerics.Shape;

class KSpaceTest extends ReaderCase {
    @ParameterizedTest
    @CsvSource({"15, 11, 5, 3", "16, 12, 1, 1", "8, 6, 2, 128"})
    void anySizeAndNumberOfCoilsIsReadForwardAndInReverse(int nx, int ny, int nz, int coils) {
        Scan scan = Toy.scan(new Shape(nx, ny, nz), coils, Toy.PROTOCOL);
        reading(new Draft(scan)).gives(scan);
        reading(bipolar(new Draft(scan), true)).gives(scan).records("reversed");
    }

    private static Draft bipolar(Draft draft, boolean flagged) {
        draft.lines.stream()
                .filter(line -> line.echo() == 1)
                .map(Line::mirror)
                .filter(_ -> flagged)
                .forEach(line -> line.flag(22));
        return draft;
    }

    @Test
    void aBipolarReadOutWithoutFlagsIsNoticed() {
        reading(bipolar(clean(), false))
                .isRefused("mirror image", "bipolar")
                .with("'bipolar': true")
                .givesTheCleanScan();
        reading(clean()).with("'bipolar': true").warns("probably wrong");
        reading(clean().each(line -> line.set(FLAGS, line.echo() << 21)))
                .isRefused("bipolar")
                .with("'bipolar': false")
                .givesTheCleanScan();
    }

    @Test
    void countersMayBeOffsetFromTheGrid() {
        reading(offset().phaseLimits(20, 31, 26)).givesTheCleanScan().records("= 26 was placed at the centre");
        reading(offset().phaseLimits(0, 0, 0)).givesTheCleanScan();
        reading(offset())
                .isRefused("kspaceCentre")
                .with("'kspaceCentre': [26, 2]")
                .givesTheCleanScan();
        reading(clean().phaseLimits(0, 11, 7)).givesTheCleanScan().warns("off the grid");
    }

    private static Draft offset() {
        return clean().each(line -> line.shift(KSPACE_ENCODE_STEP_1, 20));
    }

    /** Without the first four lines of ky, and numbered from the first that remains. */
    private static Draft partialFourier() {
        return clean().keep(line -> line.ky() >= 4).each(line -> line.shift(KSPACE_ENCODE_STEP_1, -4));
    }

    private void assertPartialFourier(Reading reading) {
        Reading whole = Reading.of(clean().keep(line -> line.ky() >= 4).hdf5(folder.resolve("on-grid.h5")));
        whole.check(expected -> {
            assertThat(expected.scan().slabs().getFirst().kspace().samplings())
                    .allMatch(sampling -> sampling.has(4, 0) && !sampling.has(3, 0));
            reading.gives(expected.scan());
        });
    }

    @Test
    void partialFourierLinesLieByTheirCentre() {
        assertPartialFourier(reading(partialFourier().phaseLimits(0, 7, 2)));
    }

    @Test
    void theCentreInSiemensRecordsOutranksTheHeaders() {
        assertPartialFourier(reading(partialFourier()
                .phaseLimits(0, 7, 4)
                .vendor("SIEMENS")
                .each(line -> line.conjugate().set(USER, 0, 0, 0, 0, 0, 2, 2))));
    }

    @Test
    void anEncodedMatrixOfOnlyTheAcquiredLinesIsWidened() {
        assertPartialFourier(reading(
                partialFourier().phaseLimits(0, 7, 2).content("encodedSpace", Draft.space(16, 8, 4, 32, 36, 16))));
    }

    @Test
    void discardedSamplesAreLeftOut() {
        reading(clean().each(line -> line.window(-3, 17).set(DISCARD_PRE, 3).set(DISCARD_POST, 1)))
                .givesTheCleanScan()
                .records("Discarded 3");
        reading(bipolar(clean(), true)
                        .each(line -> line.window(-3, 17).set(DISCARD_PRE, 3).set(DISCARD_POST, 1)))
                .givesTheCleanScan();
    }

    @Test
    void anUnsetCentreSampleIsTheMiddleOne() {
        reading(clean().each(line -> line.set(CENTER_SAMPLE, 0)))
                .givesTheCleanScan()
                .records("no centre sample");
    }

    /** A reversed echo that retraces samples 5 to 15 has its centre stated in either of two ways. */
    @ParameterizedTest
    @ValueSource(ints = {7, 8})
    void asymmetricEchoesAreFilledWithZeros(int reversedCentre) {
        Draft filled = clean().each(line -> {
            Line.Values old = line.values();
            line.fill(3, 16, (coil, i, part) -> i < 5 ? 0 : old.at(coil, i, part));
        });
        Draft cut = bipolar(clean().each(line -> line.window(5, 16)), true);
        cut.lines.stream().filter(line -> line.echo() == 1).forEach(line -> line.set(CENTER_SAMPLE, reversedCentre));
        Reading.of(filled.hdf5(folder.resolve("filled.h5"))).check(expected -> {
            reading(cut).gives(expected.scan()).records("asymmetric");
            reading(cut.content("encodedSpace", Draft.space(11, 12, 4, 32, 36, 16)))
                    .gives(expected.scan());
        });
    }

    @Test
    void averagesAreAveragedHoweverManyALineHas() {
        Draft draft = clean().copy(line -> line.ky() > 4, line -> line.set(AVERAGE, 1));
        // Whole numbers, so that the mean is exact.
        Draft expected = clean().each(KSpaceTest::round);
        draft.each(KSpaceTest::round).lines.stream()
                .filter(line -> line.ky() > 4)
                .forEach(line -> line.samples[0] += 1 - 2 * line.get(AVERAGE));
        Collections.shuffle(draft.lines, new Random(1));
        reading(draft)
                .gives(expected)
                .records("differ in average were averaged")
                .isSound();
    }

    private static void round(Line line) {
        Line.Values old = line.values();
        line.fill(line.coils, line.length(), (coil, i, part) -> Math.round(1000 * old.at(coil, i, part)));
    }

    @ParameterizedTest
    @ValueSource(ints = {23, 24, 26, 27, 28, 29, 30, 31})
    void recordsThatAreNotImagesAreLeftOut(int flag) {
        reading(clean().copy(
                                line -> line.ky() == 6,
                                line -> line.scale(9).window(2, 9).flag(flag)))
                .givesTheCleanScan()
                .records("Left out 24 ");
    }

    @Test
    void unflaggedBodyCoilRecordsAreLeftOutHoweverMany() {
        Draft draft = clean().copy(_ -> true, line -> line.channels(1, 0)).copy(line -> line.coils == 2, _ -> {});
        reading(draft).givesTheCleanScan().records("body-coil");
    }

    @Test
    void recordsOfAnotherEncodingAreLeftOut() {
        reading(clean().copy(line -> line.ky() == 6, line -> line.scale(9).set(ENCODING_SPACE_REF, 1)))
                .givesTheCleanScan()
                .warns("other encoding");
    }

    private static Draft calibrationMode(Draft draft, String mode) {
        return draft.append(
                "encoding", "<parallelImaging><calibrationMode>" + mode + "</calibrationMode></parallelImaging>");
    }

    private static boolean isCentral(Line line) {
        return line.ky() >= 3 && line.ky() < 9;
    }

    @ParameterizedTest
    @ValueSource(strings = {"embedded", ""})
    void embeddedCalibrationLinesAreImageData(String mode) {
        Draft draft = calibrationMode(clean(), mode);
        draft.lines.stream().filter(KSpaceTest::isCentral).forEach(line -> line.flag(20 + line.ky() % 2));
        reading(draft)
                .givesTheCleanScan()
                .check(open ->
                        assertThat(open.scan().slabs().getFirst().reference()).isNull());
    }

    /** Three times the first contrast's central lines, with their counter moved. */
    private static Draft withReference(int shift, int encoding) {
        return clean().copy(
                        line -> isCentral(line) && line.set() + line.echo() == 0,
                        line -> line.scale(3)
                                .shift(KSPACE_ENCODE_STEP_1, shift)
                                .set(ENCODING_SPACE_REF, encoding)
                                .flag(20));
    }

    private void assertReference(Reading reading) {
        Draft expected = clean().keep(line -> isCentral(line) && line.set() + line.echo() == 0)
                .each(line -> line.scale(3));
        Reading.of(expected.hdf5(folder.resolve("reference.h5")))
                .check(reference -> reading.givesTheCleanScan()
                        .check(open -> Reading.assertSame(
                                open.scan().slabs().getFirst().reference(),
                                reference.scan().slabs().getFirst().kspace())));
    }

    @ParameterizedTest
    @CsvSource({"separate, 0", "separate, -3", "'', 0"})
    void separateCalibrationLinesLieOnTheImagesGrid(String mode, int shift) {
        assertReference(reading(calibrationMode(withReference(shift, 0), mode)));
    }

    @Test
    void calibrationLinesMayHaveAnEncodingOrAFileOfTheirOwn() {
        String second =
                "<encoding><encodedSpace>" + Draft.space(16, 6, 4, 32, 36, 16) + "</encodedSpace><encodingLimits>"
                        + Draft.limits("kspace_encoding_step_1", 0, 5, 3) + "</encodingLimits></encoding>";
        assertReference(reading(withReference(-3, 1).append("ismrmrdHeader", second)));
        assertReference(reading(withReference(0, 0).keep(line -> line.get(FLAGS) != 0), clean()));
        reading(withReference(-3, 1).append("ismrmrdHeader", second.replace("<y>36", "<y>72")))
                .isRefused("field of view in y");
    }

    @Test
    void linesCanBeReadFromSeveralThreads() {
        reading(bipolar(clean(), true))
                .check(open -> IntStream.range(0, 16)
                        .parallel()
                        .forEach(_ -> Reading.assertSame(
                                open.scan().slabs().getFirst().kspace(),
                                Toy.SCAN.slabs().getFirst().kspace())));
    }

    @Test
    void siemensSamplesAreConjugatedUnlessTheOptionSaysOtherwise() {
        reading(clean().vendor("Siemens Healthineers").each(Line::conjugate))
                .givesTheCleanScan()
                .records("Fourier sign is opposite")
                .check(open -> assertThat(open.fourierSign()).isEqualTo(ReadOptions.FourierSign.OPPOSITE));
        reading(clean().vendor("SIEMENS"))
                .with("'fourierSign': 'standard'")
                .givesTheCleanScan()
                .records("option fourierSign");
        reading(clean().vendor("Philips").each(Line::conjugate))
                .with("'fourierSign': 'opposite'")
                .givesTheCleanScan();
        Draft[] flips = perFlip();
        flips[1].vendor("SIEMENS");
        reading(flips).isRefused("fourierSign");
    }
}
