package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.dicom.ScannerSeries;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.twix.DatFile;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.results.ResultWriter;
import tools.jackson.databind.json.JsonMapper;

/** The commands, given a folder as it was copied from a scanner. No file's name says what it holds. */
class CopiedFolderTest {
    private static final Geometry B1_GRID = Geometry.centredAt(
            new Shape(12, 12, 12), new Vec3(0, 0, 0), new Vec3(20, 0, 0), new Vec3(0, 20, 0), new Vec3(0, 0, 20));

    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int inspect(Object... arguments) {
        out.getBuffer().setLength(0);
        err.getBuffer().setLength(0);
        String[] words = Stream.concat(Stream.of("inspect"), Stream.of(arguments))
                .map(String::valueOf)
                .toArray(String[]::new);
        return Main.run(new PrintWriter(out), new PrintWriter(err), words);
    }

    private static DatFile slab(double flipDeg) {
        return DatFile.gradientEcho(flipDeg, 8, 16, 10);
    }

    private Path save(String name, byte[] bytes) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.write(folder.resolve(name), bytes);
    }

    private List<Path> b1Series(int number) throws IOException {
        return new ScannerSeries(B1_GRID, number, "FLIP ANGLE MAP", 80, 5000)
                .classic(folder.resolve("images" + number), _ -> 800);
    }

    private String said(String verb, String name) {
        return (out + "\n" + err)
                .lines()
                .filter(line -> line.startsWith(verb) && line.contains(File.separator + name))
                .collect(Collectors.joining());
    }

    @BeforeEach
    void copyTheScan() throws IOException {
        save("raw/low", slab(5).vd());
        save("raw/high", slab(20).vd());
    }

    @Test
    void takesTheScanAndItsB1AndSaysWhatItLeft() throws IOException {
        save("raw/noise", DatFile.coilAdjustment(16, 64).vd());
        save("raw/field", DatFile.gradientEcho(60, 8, 12, 1).vd());
        save("raw/epi", slab(90).set("ucSequenceType", 4).vd());
        save("unplayed", "[VERSION]\nmajor 1\nminor 4\nrevision 1\n".getBytes(StandardCharsets.UTF_8));
        save("notes", new byte[0]);
        b1Series(5);
        new ScannerSeries(B1_GRID, 2, "M", 9, 2300).classic(folder.resolve("images2"), _ -> 100);

        assertThat(inspect(folder)).as("%s", err).isZero();
        assertThat(said("Took", "low")).contains("flip angle 5 deg");
        assertThat(said("Took", "high")).contains("flip angle 20 deg");
        assertThat(said("Took", "noise")).contains("noise or calibration");
        assertThat(said("Took", "images5")).contains("9 more files", "the B1 series");
        assertThat(said("Left", "field")).contains("fewer maps");
        assertThat(said("Left", "epi")).contains("echo-planar");
        assertThat(said("Left", "unplayed")).contains("no sign of Pulseq");
        assertThat(said("Left", "notes")).contains("not raw data");
        assertThat(said("Left", "images2")).contains("no B1 series");
        assertThat(out.toString())
                .contains("T1map", "1024 samples of each coil")
                .doesNotContain("No B1");

        assertThat(inspect(folder, "--json")).isZero();
        assertThat(JsonMapper.shared()
                        .readTree(out.toString())
                        .at("/protocol/flipAnglesDeg")
                        .toString())
                .isEqualTo("[5.0,20.0]");
    }

    private void b1Map(String name, String description) throws IOException {
        float[] ratio = new float[12 * 12 * 12];
        Arrays.fill(ratio, 1);
        Nifti.write(save(name, new byte[0]), new Volume(B1_GRID, ratio), description);
    }

    @Test
    void takesTheOneMapThatIsNamedAsB1UnlessItIsOursOrThereIsASeries() throws IOException {
        b1Map("maps/TB1map.nii.gz", ResultWriter.SIGNATURE);
        assertThat(inspect(folder)).as("%s", err).isZero();
        assertThat(said("Left", "TB1map")).contains("--b1");

        b1Map("b1.nii.gz", "");
        assertThat(inspect(folder)).as("%s", err).isZero();
        assertThat(said("Took", "b1.nii.gz")).contains("the B1 map").doesNotContain("TB1map");
        assertThat(out.toString()).doesNotContain("No B1");

        b1Map("sub-01_TB1map.nii.gz", "");
        assertThat(inspect(folder)).isEqualTo(2);
        assertThat(out + "" + err).contains("2 B1 maps", "--b1");

        b1Series(5);
        assertThat(inspect(folder)).as("%s", err).isZero();
        assertThat(said("Left", "b1.nii.gz")).contains("beside raw data");
    }

    @Test
    void aRunThatWasScannedTwiceIsTakenTwice() throws IOException {
        save("raw/again", slab(20.5).set("adFlipAngleDegree[0]", 20.0).vd());
        assertThat(inspect(folder)).as("%s", err).isZero();
        assertThat(out.toString().lines().filter(line -> line.endsWith("20 deg, TR 36 ms, TE 7, 15 ms")))
                .hasSize(2);
    }

    @Test
    void aDamagedRunIsNeverPassedOver() throws IOException {
        byte[] whole = slab(10).vd();
        for (int length : new int[] {whole.length / 2, 0}) {
            save("raw/middle.dat", Arrays.copyOf(whole, length));
            assertThat(inspect(folder)).isEqualTo(2);
            assertThat(err.toString()).contains("middle.dat", "move it out of the folder");
        }
    }

    @Test
    void twoScansAreNotChosenBetween() throws IOException {
        save("other/low", DatFile.gradientEcho(5, 8, 12, 10).vd());
        save("other/high", DatFile.gradientEcho(20, 8, 12, 10).vd());
        assertThat(inspect(folder)).isEqualTo(2);
        assertThat(err.toString()).contains("2 scans", "16 x 12 x 10", "16 x 16 x 10");
        assertThat(inspect(folder.resolve("other"))).isZero();
    }

    @Test
    void ofTwoB1SeriesTheUserNamesOne() throws IOException {
        List<Path> first = b1Series(5);
        b1Series(9);
        assertThat(inspect(folder)).isEqualTo(2);
        assertThat(err.toString()).contains("2 B1 measurements", "--b1");
        assertThat(inspect(folder, "--b1", folder.resolve("images9")))
                .as("%s", err)
                .isZero();
        assertThat(said("Left", "images5")).contains("and 9 more files: B1 was given apart");
        assertThat(inspect(Stream.concat(Stream.of(folder.resolve("raw"), "--b1"), first.stream())
                        .toArray()))
                .as("%s", err)
                .isZero();
    }

    @Test
    void aFolderOfImagesAloneSaysWhatItLacks() throws IOException {
        b1Series(5);
        assertThat(inspect(folder.resolve("images5"))).isEqualTo(2);
        assertThat(err.toString()).contains("no raw data", "DICOM images");
    }
}
