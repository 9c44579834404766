package org.relaxmap.formats.images;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.Options;

/** Each image is filled with one number, by which the tests see where it ends up. */
class OpenImagesTest {
    private static final Geometry GRID =
            new Geometry(new Shape(4, 3, 2), Vec3.ZERO, new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));

    @TempDir
    Path folder;

    private final List<Given> files = new ArrayList<>();

    private void image(String stem, double... values) throws IOException {
        Path path = folder.resolve("file" + files.size());
        List<Volume> volumes = DoubleStream.of(values)
                .mapToObj(value -> Volume.of(GRID, _ -> value))
                .toList();
        Nifti.write(Files.newOutputStream(path), volumes, "", _ -> {});
        files.add(new Given(path, stem + ".nii.gz"));
    }

    private void sidecar(String stem, String fields) throws IOException {
        Path path = Files.writeString(folder.resolve("file" + files.size()), "{" + fields.replace('\'', '"') + "}");
        files.add(new Given(path, stem + ".json"));
    }

    private void echo(String stem, int flipDeg, int echoMs, double value, String more) throws IOException {
        image(stem, value);
        sidecar(stem, "'FlipAngle': " + flipDeg + ", 'EchoTime': " + echoMs + "e-3, 'RepetitionTime': 0.025" + more);
    }

    private void twoAngles() throws IOException {
        echo("pd", 6, 3, 1, "");
        echo("t1", 21, 3, 2, "");
    }

    private OpenImages open(String options) {
        return new OpenImages(files, Options.parse(options.replace('\'', '"')).reading());
    }

    private static float[] numbers(OpenImages images) {
        float[] numbers = new float[images.scan().grids().size()];
        images.scan().stacks().forEach(stack -> stack.read((image, c) -> numbers[c] = image.values()[0]));
        return numbers;
    }

    private void assertRefused(String options, String... words) {
        assertThatThrownBy(() -> numbers(open(options)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(words);
    }

    @Test
    void sidecarsPutImagesInOrderWhateverTheOrderOfTheFiles() throws IOException {
        for (int echo = 1; echo <= 3; echo++) {
            echo("b_e" + echo, 6, 2 * echo, echo, "");
            echo("a_e" + echo, 21, 2 * echo, 10 + echo, "");
        }
        Collections.shuffle(files, new Random(1));
        OpenImages images = open("{}");
        assertThat(numbers(images)).containsExactly(1, 2, 3, 11, 12, 13);
        assertThat(images.scan().protocol().contrasts().get(4)).isEqualTo(new Contrast(21, 25, 4));
        assertThat(images.flipAnglesDeg("a_e2.nii.gz")).containsExactly(21.0);
        assertThat(images.findings()).isEmpty();
    }

    @Test
    void theNearerOfInheritedSidecarsWins() throws IOException {
        sidecar("set/VFA", "'RepetitionTimeExcitation': 0.015, 'RepetitionTime': 3, 'FlipAngle': 1");
        sidecar("set/flip-1_VFA", "'FlipAngle': 3");
        sidecar("set/flip-2_VFA", "'FlipAngle': 20");
        sidecar("set/sub-1/anat/sub-1_flip-2_VFA", "'FlipAngle': 18");
        image("set/sub-1/anat/sub-1_flip-1_VFA", 1);
        image("set/sub-1/anat/sub-1_flip-2_VFA", 2);
        assertThat(open("{}").scan().protocol().contrasts())
                .containsExactly(new Contrast(3, 15, Double.NaN), new Contrast(18, 15, Double.NaN));
    }

    @Test
    void uploadsOfTheSameNamePairOffInOrder() throws IOException {
        echo("image", 21, 3, 2, "");
        echo("image", 6, 3, 1, "");
        assertThat(numbers(open("{}"))).containsExactly(1, 2);
    }

    @Test
    void aSidecarOrANameSaysWhichRunHasTheMtPulse() throws IOException {
        echo("a", 6, 3, 3, ", 'MTState': true");
        echo("b", 7, 3, 4, ", 'ScanOptions': 'PFP_MT'");
        echo("c_mt-on_MPM", 8, 3, 5, "");
        twoAngles();
        OpenImages images = open("{}");
        assertThat(numbers(images)).containsExactly(1, 2, 3, 4, 5);
        assertThat(images.scan().protocol().contrasts())
                .extracting(Contrast::mtPulse)
                .containsExactly(false, false, true, true, true);
    }

    @Test
    void runsOfOneAngleKeepTheirOwnEchoes() throws IOException {
        echo("short_e1", 6, 2, 11, "");
        echo("long_e1", 6, 2, 1, "");
        echo("long_e2", 6, 4, 2, "");
        echo("short_e2", 6, 4, 12, "");
        echo("long_e3", 6, 6, 3, "");
        assertRefused("{}", "short_e1.nii.gz", "11.00 times", "mtPulse");
        OpenImages images = open("{'mtPulse': [true, false]}");
        assertThat(numbers(images)).containsExactly(1, 2, 3, 11, 12);
        assertThat(images.scan().protocol().excitations())
                .extracting(run -> run.echoTimesMs().size())
                .containsExactly(3, 2);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            pd_ph                |
            pd_part-phase_MPM    |
            pd_real              |
            other                | , 'ImageType': ['ORIGINAL', 'PRIMARY', 'P', 'ND']
            other                | , 'ImageType': ['ORIGINAL', 'PRIMARY', 'OTHER', 'IMAGINARY']
            other                | , 'Units': 'rad'
            """)
    void phaseIsLeftOut(String stem, String fields) throws IOException {
        twoAngles();
        echo(stem, 6, 3, 99, fields == null ? "" : fields);
        assertThat(numbers(open("{}"))).containsExactly(1, 2);
    }

    @Test
    void aFourDimensionalFileTakesItsEchoTimesFromAListOrTheOption() throws IOException {
        image("t1", 11, 12);
        sidecar("t1", "'FlipAngle': 21, 'EchoTime': [0.0023, 0.0046], 'RepetitionTime': 0.025");
        image("pd", 1, 2, 3);
        sidecar("pd", "'FlipAngle': 6, 'EchoTime': 0.0023, 'RepetitionTime': 0.025");
        assertRefused("{}", "pd.nii.gz", "echoTimesMs");
        OpenImages images = open("{'echoTimesMs': [2.3, 4.6, 6.9]}");
        assertThat(numbers(images)).containsExactly(1, 2, 3, 11, 12);
        assertThat(images.scan().protocol().excitations().getLast().echoTimesMs())
                .containsExactly(2.3, 4.6);
        assertThat(images.findings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'flipAnglesDeg': [21, 6], 'echoTimesMs': [2, 4]",
                "'flipAnglesDeg': [21, 6], 'echoTimesMs': [2, 4, 2, 4]",
                "'flipAnglesDeg': [21, 21, 6, 6], 'echoTimesMs': [2, 4, 2, 4]"
            })
    void optionsStandInForSidecars(String options) throws IOException {
        for (int value : new int[] {11, 12, 1, 2}) {
            image("image" + value, value);
        }
        OpenImages images = open("{'repetitionTimeMs': [18, 28], " + options + "}");
        assertThat(numbers(images)).containsExactly(1, 2, 11, 12);
        assertThat(images.scan().protocol().contrasts().getLast()).isEqualTo(new Contrast(21, 18, 4));
        assertRefused("{}", "has no JSON sidecar", "flipAnglesDeg");
        assertRefused("{'flipAnglesDeg': [6, 21], 'echoTimesMs': [2, 4, 6]}", "do not divide 4 images");
        assertRefused("{'flipAnglesDeg': [6, 12, 21], 'echoTimesMs': [2, 4]}", "3 values", "2 runs");
    }

    @Test
    void anOptionAgainstTheSidecarsIsDoubted() throws IOException {
        twoAngles();
        assertThat(open("{'flipAnglesDeg': [21, 6]}").findings())
                .extracting(Finding::kind)
                .containsExactly(FindingKind.OPTION_AGAINST_HEADER);
    }

    @Test
    void unevenShadingIsDoubted() throws IOException {
        echo("pd", 6, 3, 1, ", 'ImageType': ['M', 'NORM']");
        echo("t1", 21, 3, 2, ", 'ImageType': ['M']");
        assertThat(open("{}").findings()).extracting(Finding::kind).containsExactly(FindingKind.IMAGES_UNLIKE);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aSidecarMayStartWithAByteOrderMark(Charset encoding) throws IOException {
        twoAngles();
        Path sidecar = files.getLast().path();
        Files.write(sidecar, ("\uFEFF\r\n" + Files.readString(sidecar, StandardCharsets.UTF_8)).getBytes(encoding));
        assertThat(open("{}").flipAnglesDeg("t1.nii.gz")).containsExactly(21.0);
    }

    @Test
    void theSidecarNamesTheScannerAndItsSpoiling() throws IOException {
        echo(
                "pd",
                6,
                3,
                1,
                ", 'Manufacturer': 'Siemens', 'MagneticFieldStrength': 3, 'SpoilingRFPhaseIncrement': 137,"
                        + " 'PulseSequenceDetails': '%CustomerSeq%_mtflash3d', 'PatientBirthDate': '1980-02-03'");
        echo("t1", 21, 3, 2, "");
        OpenImages images = open("{}");
        assertThat(images.header().isSiemens()).isTrue();
        assertThat(images.header().fieldStrengthT()).contains(3.0);
        assertThat(images.isProductSequence()).isFalse();
        assertThat(images.spoiling().orElseThrow().incrementDeg()).isEqualTo(137);
        assertThat(images.identity().patientBirthDate()).isEqualTo("19800203");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            sub-1_TB1map |  5 |                                    | Give it as B1
            mprage       |  5 | , 'ScanningSequence': 'GR\\\\IR'   | another sequence
            R1map        |  5 |                                    | a map or a mask
            late         |  5 | , 'RepetitionTimeExcitation': 25   | times in seconds
            list         |  5 | , 'MTState': [true, false]         | 2 values of MTState
            broken       |  5 | , oops                             | broken.json is not a JSON sidecar
            signed       | -5 |                                    | below zero
            blank        |  0 |                                    | an image of zeros
            """)
    void whatCannotBeUsedIsToldWhatItIs(String stem, double value, String fields, String words) throws IOException {
        twoAngles();
        echo(stem, 12, 3, value, fields == null ? "" : fields);
        assertRefused("{}", stem, words);
    }

    @Test
    void twoVisitsAreNotMixed() throws IOException {
        echo("sub-1_flip-1_VFA", 6, 3, 1, "");
        echo("sub-2_flip-2_VFA", 21, 3, 2, "");
        assertRefused("{}", "different patients");
    }
}
