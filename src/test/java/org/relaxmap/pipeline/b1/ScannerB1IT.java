package org.relaxmap.pipeline.b1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.dicom.DicomFiles;
import org.relaxmap.formats.dicom.ImageStack;
import org.relaxmap.formats.dicom.ScannerSeries;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.options.B1Options;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Our reading of DICOM beside dcm2niix's, and of an AFI pair beside qMRLab's. */
class ScannerB1IT {
    private static final Path DATA = Path.of("../shared/data");
    private static final Geometry OBLIQUE = Geometry.centredAt(
            new Shape(18, 22, 6), new Vec3(11, -20, 33), new Vec3(0, 3, 4), new Vec3(0, -3.2, 2.4), new Vec3(-7, 0, 0));

    @TempDir
    Path folder;

    private static double ramp(Vec3 mm) {
        return 2000 + 3 * mm.x() + 7 * mm.y() - 11 * mm.z();
    }

    private static ImageStack stack(List<Path> files) {
        var dicom = new DicomFiles();
        files.forEach(file -> dicom.add(file, "file"));
        assertThat(dicom.stacks()).hasSize(1);
        return dicom.stacks().getFirst();
    }

    private void assertAsDcm2niix(List<Path> files) throws IOException {
        Path out = Files.createTempDirectory(folder, "nifti");
        OutsideTool.run(
                        "dcm2niix",
                        "-d",
                        "0",
                        "-f",
                        "image",
                        "-o",
                        out,
                        files.getFirst().getParent())
                .succeeded();
        Volume theirs = Nifti.read(out.resolve("image.nii"));
        Volume ours = stack(files).volumes().getFirst();
        assertThat(ours.values()).hasSameSizeAs(theirs.values());
        assertThat(ours.resampledTo(theirs.geometry()).values()).containsExactly(theirs.values(), within(0.5f));
    }

    @Test
    void placesARealSiemensImageAsDcm2niixDoesInEveryEncoding() throws IOException {
        Path real = DATA.resolve("twix/trio_flash.dcm");
        assertThat(stack(List.of(real)).protocol().number("alTR[0]")).isEqualTo(100_000);
        assertAsDcm2niix(List.of(Files.copy(real, folder.resolve("real.dcm"))));
        for (String syntax : List.of("+ti", "+te")) {
            Path converted = Files.createTempDirectory(folder, "dicom").resolve("image");
            OutsideTool.run("dcmconv", syntax, "-e", real, converted).succeeded();
            assertAsDcm2niix(List.of(converted));
        }
        OutsideTool.run("dcmcjpeg", real, folder.resolve("jpeg")).succeeded();
        assertThatThrownBy(stack(List.of(folder.resolve("jpeg")))::volumes).hasMessageContaining("compressed");
    }

    @Test
    void stacksObliqueSlicesAsDcm2niixDoes() throws IOException {
        var series = new ScannerSeries(OBLIQUE, 5, "FLIP ANGLE MAP", 80, 5000);
        assertAsDcm2niix(series.classic(folder.resolve("classic"), ScannerB1IT::ramp));
        Path enhanced = series.enhanced(folder.resolve("enhanced"), ScannerB1IT::ramp);
        assertAsDcm2niix(List.of(enhanced));
        Path implicit = folder.resolve("implicit");
        OutsideTool.run("dcmconv", "+ti", "+e", enhanced, implicit).succeeded();
        assertThat(stack(List.of(implicit)).volumes().getFirst().values())
                .isEqualTo(stack(List.of(enhanced)).volumes().getFirst().values());
    }

    @Test
    void givesQmrlabsValuesForItsAfiPair() throws IOException {
        // The published file does not say where it lies.
        Path placed = folder.resolve("afi.nii.gz");
        OutsideTool.run("/usr/bin/python3", "-c", """
                        import sys, nibabel, numpy
                        nibabel.save(nibabel.Nifti1Image(nibabel.load(sys.argv[1]).get_fdata(), numpy.eye(4)), sys.argv[2])
                        """, DATA.resolve("qmrlab/b1_afi.nii.gz"), placed)
                .succeeded();
        Geometry grid =
                Nifti.read(placed, "afi", 1 << 20, 2).volumes().getFirst().geometry();
        var options = new B1Options(null, 60.0, null, List.of(20.0, 100.0), null, null);
        var notes = new Notes();
        Volume ratio = new B1Reader(new MeasuredB1(grid, options, notes), options, Identity.UNKNOWN, 1 << 20, notes)
                .read(new B1Files(List.of(new B1Files.NamedFile(placed, "afi")), List.of(), null))
                .ratio();
        JsonNode probes =
                JsonMapper.shared().readTree(DATA.resolve("qmrlab/b1_afi.json")).get("probes");
        assertThat(probes.values())
                .hasSize(8)
                .allSatisfy(probe -> assertThat((double)
                                ratio.at(probe.get("x").asInt(), probe.get("y").asInt(), 0))
                        .isCloseTo(probe.at("/expected/B1").asDouble(), within(1e-5)));
    }
}
