package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.PATIENT_TABLE_POSITION;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.POSITION;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.READ_DIR;

import java.nio.file.Path;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.relaxmap.mri.Excitation;

class SameScanTest extends ReaderCase {
    private Reading withLastChanged(Consumer<Draft> change) {
        Draft[] flips = perFlip();
        change.accept(flips[2]);
        return reading(flips);
    }

    @Test
    void anotherPatientIsRefusedWithoutBeingNamed() {
        withLastChanged(draft -> draft.content("patientID", "P-170"))
                .isRefused("scan0.h5 and scan2.h5", "different patients");
        withLastChanged(draft -> draft.content("patientName", "Doe^John")).isRefused("different patients");
        reading(clean(), clean().withNoise(1).keep(_ -> false).content("patientID", "P-170"))
                .isRefused("different patients");
    }

    @Test
    void anotherStudyIsRefused() {
        Draft[] flips = perFlip();
        flips[0].append("studyInformation", "<studyInstanceUID>2.25.1</studyInstanceUID>");
        flips[1].append("studyInformation", "<studyInstanceUID>2.25.2</studyInstanceUID>");
        reading(flips).isRefused("different studies");
    }

    @Test
    void anotherGeometryIsRefused() {
        withLastChanged(draft -> draft.each(line -> line.set(POSITION, 4, -17, 24)))
                .isRefused("geometry", "position");
        withLastChanged(draft -> draft.each(line -> line.set(READ_DIR, 0, -1, 0)))
                .isRefused("geometry", "orientation");
        withLastChanged(draft -> draft.each(line -> line.set(PATIENT_TABLE_POSITION, 0, 0, 50)))
                .isRefused("geometry");
        withLastChanged(draft -> draft.replace("<y>36.0", "<y>40")).isRefused("geometry", "32 × 40 × 16 mm");
    }

    @Test
    void siemensCountsTheTableInMicrometres() {
        Draft[] flips = perFlip();
        for (Draft flip : flips) {
            flip.vendor("SIEMENS")
                    .each(line -> line.conjugate().set(PATIENT_TABLE_POSITION, 0, 0, -1_630_015 + 3 * line.echo()));
        }
        flips[2].each(line -> line.set(PATIENT_TABLE_POSITION, 0, 0, -1_630_010));
        reading(flips).givesTheCleanScan();
        flips[2].each(line -> line.set(PATIENT_TABLE_POSITION, 0, 0, -1_625_015));
        reading(flips).isRefused("position of the table");
    }

    @Test
    void aRunThatWasScannedTwiceIsUsedUnlessItsSignalDiffers() {
        Draft[] flips = perFlip();
        reading(flips[0], flips[2], clean().onlyFlip(2, 20).each(line -> line.scale(1.03f)))
                .isSound()
                .check(open -> assertThat(open.scan().protocol().excitations())
                        .extracting(Excitation::flipAngleDeg)
                        .containsExactly(5.0, 20.0, 20.0));
        reading(flips[0], flips[2], clean().onlyFlip(2, 20).each(line -> line.scale(0.8f)))
                .isRefused("1.25 times", "mtPulse", "flipAnglesDeg")
                .with("'flipAnglesDeg': [5, 20, 20]")
                .isSound();
    }

    @Test
    void roundingInThePositionIsNoOtherGeometry() {
        withLastChanged(draft -> draft.each(line -> line.set(POSITION, 4.001, -17, 23)))
                .givesTheCleanScan();
    }

    @Test
    void otherCoilsAreRefusedAndReorderedOnesMatched() {
        withLastChanged(draft -> draft.each(line -> line.channels(0, 1, 2, 0))).isRefused("different coils");
        Draft[] flips = perFlip();
        flips[0].coilNames("A", "B", "C");
        flips[1].coilNames("C", "A", "B").each(line -> line.channels(2, 0, 1));
        reading(flips).givesTheCleanScan().records("matched by coil name");
        flips[2].coilNames("A", "B", "D");
        reading(flips).isRefused("different coils");
    }

    @Test
    void theSameFileTwiceIsRefusedInAnyContainerAndWithAnyOptions() {
        Draft draft = clean().onlyFlip(0, 5);
        Path file = draft.hdf5(folder.resolve("scan.h5"));
        Reading.of(file, file).isRefused("twice");
        Reading.of(file, Draft.write(folder.resolve("copy.mrd"), draft.stream()))
                .with("'flipAnglesDeg': [5, 20]")
                .isRefused("twice");
    }
}
