package org.relaxmap.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.dicom.DicomFormat.CLASSIC;
import static org.relaxmap.formats.dicom.DicomFormat.PARAMETRIC_MAP;
import static org.relaxmap.formats.dicom.SampleMaps.OBLIQUE_LEFT_HANDED;
import static org.relaxmap.formats.dicom.SampleMaps.PATIENT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

class DicomToolsIT {
    private static final Volume T1 = SampleMaps.random(OBLIQUE_LEFT_HANDED, 4);

    @TempDir
    Path folder;

    private Path write(DicomFormat format, MapKind kind, Volume map, Identity identity) throws IOException {
        Path series = Files.createTempDirectory(folder, "series");
        List<Instance> instances = SampleMaps.series(format, kind, map, identity);
        for (int i = 0; i < instances.size(); i++) {
            Files.write(series.resolve(i + ".dcm"), DicomFile.bytes(instances.get(i)));
        }
        return series;
    }

    private Path nifti(Volume map) throws IOException {
        Path file = folder.resolve("map.nii.gz");
        Nifti.write(file, map, "");
        return file;
    }

    @ParameterizedTest
    @CsvSource({"CLASSIC, MRImage", "PARAMETRIC_MAP, ParametricMap"})
    void dciodvfyFindsNoError(DicomFormat format, String kindOfObject) throws IOException {
        Volume oneFaintSlice =
                SampleMaps.random(SampleMaps.grid(new Shape(5, 3, 1), new Vec3(1, 0, 0), new Vec3(0, 1, 0), 1), 1e-7);
        for (MapKind kind : MapKind.values()) {
            for (Identity identity : List.of(PATIENT, Identity.UNKNOWN, SampleMaps.unfit())) {
                for (Volume map : List.of(T1, oneFaintSlice)) {
                    assertThat(DicomTools.errors(
                                    write(format, kind, map, identity).resolve("0.dcm"), kindOfObject))
                            .isEmpty();
                }
            }
        }
    }

    @Test
    void dciodvfyDoesFindAMissingAttribute() throws IOException {
        Path file = write(CLASSIC, MapKind.T1, T1, PATIENT).resolve("0.dcm");
        OutsideTool.run("dcmodify", "--erase", "ScanningSequence", file).succeeded();
        assertThat(DicomTools.errors(file, "MRImage")).anyMatch(line -> line.contains("ScanningSequence"));
    }

    @ParameterizedTest
    @CsvSource({"T1, 10, 1000, 0.501", "R2STAR, 250, 1, 0.0051", "T2STAR, 5, 1000, 0.051", "PD, 900, 1, 0.051"})
    void dcm2niixGivesAnObliqueLeftHandedMapBack(MapKind kind, double highest, double factor, double halfStep)
            throws IOException {
        assertThat(OBLIQUE_LEFT_HANDED.signedVoxelVolumeMm3()).isNegative();
        Volume map = SampleMaps.random(OBLIQUE_LEFT_HANDED, highest);
        DicomTools.compare(nifti(map), DicomTools.dcm2niix(write(CLASSIC, kind, map, PATIENT)), factor, halfStep)
                .succeeded();
    }

    @ParameterizedTest
    @CsvSource({"0.1, 1", "0.1, -1", "9, 1", "9, -1"})
    void dcm2niixGivesSagittalAndCoronalMapsBack(double phaseToTheLeft, int handedness) throws IOException {
        Geometry grid = SampleMaps.grid(
                new Shape(8, 11, 4), new Vec3(0.2, 0.1, 1), new Vec3(phaseToTheLeft, -1, 0), handedness);
        Volume map = SampleMaps.random(grid, 4);
        DicomTools.compare(nifti(map), DicomTools.dcm2niix(write(CLASSIC, MapKind.T1, map, PATIENT)), 1000, 0.501)
                .succeeded();
    }

    @Test
    void theComparisonDoesNoticeAMirroredStack() throws IOException {
        Geometry grid = OBLIQUE_LEFT_HANDED;
        var mirrored = new Geometry(
                grid.shape(),
                grid.positionMm(0, 0, 4),
                grid.stepXMm(),
                grid.stepYMm(),
                grid.stepZMm().times(-1));
        Path converted = DicomTools.dcm2niix(write(CLASSIC, MapKind.T1, new Volume(mirrored, T1.values()), PATIENT));
        OutsideTool comparison = DicomTools.compare(nifti(T1), converted, 1000, 0.501);
        assertThat(comparison.output()).contains("largest error");
        assertThat(comparison.status()).isNotZero();
    }

    @Test
    void pydicomFindsAParametricMapsValuesInPlace() throws IOException {
        DicomTools.compare(
                        nifti(T1),
                        write(PARAMETRIC_MAP, MapKind.T1, T1, PATIENT).resolve("0.dcm"),
                        1000,
                        1e-3)
                .succeeded();
    }

    @ParameterizedTest
    @EnumSource
    void dcmtkReadsTheName(DicomFormat format) throws IOException {
        Path file = write(format, MapKind.T1, T1, PATIENT).resolve("0.dcm");
        assertThat(OutsideTool.run("dcmdump", "+U8", "+L", "+P", "PatientName", file)
                        .succeeded())
                .contains("[" + PATIENT.patientName() + "]");
    }
}
