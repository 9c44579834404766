package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.PHASE_DIR;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.POSITION;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.READ_DIR;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SLICE;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SLICE_DIR;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

class GeometryTest extends ReaderCase {
    /** The clean scan's k-space, wanted on another grid with the same centre. */
    private static Scan onGrid(Shape shape, double voxelYMm) {
        Geometry clean = Toy.SCAN.geometry();
        Geometry grid =
                Geometry.centredAt(shape, clean.centreMm(), clean.stepXMm(), new Vec3(voxelYMm, 0, 0), clean.stepZMm());
        return new Scan(Toy.PROTOCOL, grid, Toy.SCAN.slabs(), null);
    }

    @Test
    void oversamplingIsCroppedOnEveryAxis() {
        reading(clean().content("reconSpace", Draft.space(8, 9, 3, 16, 27, 12)))
                .gives(onGrid(new Shape(8, 9, 3), 3))
                .records("Oversampling in z");
    }

    @Test
    void aFinerReconSpaceIsKeptAndACoarserOrWiderOneIsNot() {
        reading(clean().content("reconSpace", Draft.space(16, 24, 4, 32, 36, 16)))
                .gives(onGrid(new Shape(16, 24, 4), 1.5));
        reading(clean().content("reconSpace", Draft.space(16, 6, 8, 32, 36, 32)))
                .givesTheCleanScan()
                .records("coarser or wider");
    }

    @ParameterizedTest
    @CsvSource({"8, 16, true", "8, 32, true", "16, 16, true", "8, 16, false"})
    void oversamplingThatTheHeaderOmitsIsFound(int size, int fovMm, boolean withReconSpace) {
        reading(clean().content("encodedSpace", Draft.space(size, 12, 4, fovMm, 36, 16))
                        .content("reconSpace", withReconSpace ? Draft.space(8, 12, 4, 16, 36, 16) : ""))
                .gives(onGrid(new Shape(8, 12, 4), 3))
                .records("twofold oversampling");
    }

    @Test
    void oversamplingThatWasAlreadyRemovedIsNotCroppedAgain() {
        reading(clean().content("encodedSpace", Draft.space(32, 12, 4, 64, 36, 16)))
                .givesTheCleanScan()
                .warns("already removed");
    }

    @Test
    void geStatesOnePartitionAsTheSlab() {
        String space = Draft.space(16, 12, 4, 32, 36, 4);
        reading(clean().vendor("GE MEDICAL SYSTEMS")
                        .content("encodedSpace", space)
                        .content("reconSpace", space)
                        .content(
                                "kspace_encoding_step_2", "<minimum>0</minimum><maximum>0</maximum><center>0</center>"))
                .givesTheCleanScan();
    }

    @Test
    void slicesAreOrderedByPositionAndSpacedAsTheyLie() {
        Scan slices = Toy.slices(5);
        int[] interleaved = {3, 0, 4, 1, 2};
        reading(new Draft(slices)
                        .each(line -> line.set(SLICE, interleaved[line.get(SLICE)]))
                        .replace("<z>4.0", "<z>3"))
                .gives(slices)
                .records("4 mm apart");
        reading(new Draft(slices).content("encodedSpace", Draft.space(16, 12, 5, 32, 36, 20)))
                .gives(slices);
    }

    @Test
    void slicesThatMakeNoVolumeAreRefused() {
        reading(new Draft(Toy.slices(4)).keep(line -> line.get(SLICE) != 2)).isRefused("evenly spaced");
        reading(new Draft(Toy.slices(3)).each(line -> line.set(SLICE, 0))).isRefused("differ in position");
        reading(new Draft(Toy.slices(3)).keep(line -> line.get(SLICE) < 2 || line.set() < 2))
                .isRefused("Slice 2", "incomplete");
        reading(clean().copy(_ -> true, line -> line.set(SLICE, 1).set(POSITION, 4, -17, 39)))
                .isRefused("2 3-D slabs");
        reading(
                        clean().append(
                                        "encoding",
                                        "<parallelImaging><multiband><multiband_factor>2</multiband_factor></multiband></parallelImaging>"))
                .isRefused("multiband");
    }

    @Test
    void slicesWithoutPositionsAreStackedByTheirCounter() {
        reading(new Draft(Toy.slices(3)).each(line -> line.set(POSITION, 4, -17, 19)))
                .gives(Toy.slices(3))
                .warns("same position");
    }

    @Test
    void missingDirectionsAreSuppliedAndImpossibleOnesRefused() {
        reading(clean().each(line ->
                        line.set(READ_DIR, Vec3.ZERO).set(PHASE_DIR, Vec3.ZERO).set(SLICE_DIR, Vec3.ZERO)))
                .warns("Left and right in the result are unknown")
                .check(open -> assertThat(open.scan().geometry().stepXMm()).isEqualTo(new Vec3(2, 0, 0)));
        reading(clean().each(line -> line.set(SLICE_DIR, Vec3.ZERO)))
                .warns("no slice direction")
                .check(open -> assertThat(open.scan().geometry().stepZMm().z()).isEqualTo(-4));
        reading(clean().each(line -> line.set(READ_DIR, 1, 0, 0))).isRefused("perpendicular");
        reading(clean().each(line -> line.set(POSITION, Float.NaN, 0, 0))).isRefused("geometry is impossible");
    }

    @Test
    void aCoronalScanFromBrukersConverterIsReadWithoutItsOrientation() {
        reading(clean().each(line ->
                        line.set(READ_DIR, 0, 0, 0).set(PHASE_DIR, 1, 0, 0).set(SLICE_DIR, 0, 1, 1)))
                .warns("Bruker's converter")
                .check(open -> assertThat(open.scan().geometry().stepXMm()).isEqualTo(new Vec3(2, 0, 0)));
    }
}
