package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.formats.ismrmrd.Ismrmrd;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.Sampling;
import org.relaxmap.pipeline.Options;
import org.relaxmap.simulation.Score;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The commands pattern, simulate and study, and the option undersample, as a physicist uses them together. */
class ProtocolDesignTest {
    private static final String PHANTOM =
            " --matrix 36x32x24 --planes 4 --coils 4 --flip-angles 5,20 --echo-times 7,23";
    private static final String PATTERN = " --rate 0.5 --pattern pd --scheme U1 --centre 16 --seed 4";
    private static final String UNDERSAMPLE =
            "{\"undersample\":{\"rate\":0.5,\"pattern\":\"pd\",\"scheme\":\"U1\",\"centre\":16,\"seed\":4}}";

    @TempDir
    private Path folder;

    /** Runs a command line in which @ stands for the temporary folder, and returns all that it printed. */
    private String run(int status, String line) {
        var text = new StringWriter();
        String[] words = Arrays.stream(line.split(" ", -1))
                .map(word -> word.replace("@", folder.toString()))
                .toArray(String[]::new);
        assertThat(Main.run(new PrintWriter(text), new PrintWriter(text), words))
                .as("%s", text)
                .isEqualTo(status);
        return text.toString();
    }

    @Test
    void theTableHoldsTheLinesThatSimulateAcquires() throws IOException {
        assertThat(run(0, "pattern -o @ --matrix 32x24 --flip-angles 5,20 --echo-times 7,23" + PATTERN))
                .contains("Scan time: 28 s for 768 shots");
        run(0, "simulate -o @" + PHANTOM + PATTERN);
        List<String> acquired = new ArrayList<>();
        try (OpenScan open = Ismrmrd.open(List.of(folder.resolve("scan.h5")), Options.NONE.reading())) {
            List<Sampling> samplings = open.scan().slabs().getFirst().kspace().samplings();
            for (int c = 0; c < samplings.size(); c++) {
                for (int line : samplings.get(c).lines()) {
                    acquired.add(c / 2 + "," + c % 2 + "," + line / 24 + "," + line % 24);
                }
            }
        }
        assertThat(Files.readAllLines(folder.resolve("pattern.csv")).stream()
                        .skip(1)
                        .map(row -> String.join(",", Arrays.copyOfRange(row.split(",", -1), 1, 5)))
                        .sorted()
                        .toList())
                .isEqualTo(acquired.stream().sorted().toList());
        JsonNode summary = JsonMapper.shared().readTree(folder.resolve("pattern.json"));
        assertThat(summary.get("scanTimeSeconds").asDouble()).isEqualTo(27.648);
        assertThat(summary.get("undersample"))
                .isEqualTo(JsonMapper.shared().readTree(UNDERSAMPLE).get("undersample"));
        assertThat(ImageIO.read(folder.resolve("pattern.png").toFile()).getWidth())
                .isGreaterThan(2 * 32);
    }

    @Test
    void undersamplingAFullScanGivesTheMapsOfTheShortScanAndTheErrorOfTheStudy() throws IOException {
        run(0, "simulate -o @/short" + PHANTOM + PATTERN);
        run(0, "simulate -o @/full --rate 1 --seed 4 --per-flip" + PHANTOM);
        String full = " @/full/scan_flip2.h5 @/full/scan_flip1.h5 --b1 @/full/b1.nii.gz";
        run(0, "reconstruct -o @/played --method lsq @/short/scan.h5 --b1 @/short/b1.nii.gz");
        run(0, "reconstruct -o @/tried --method lsq --options " + UNDERSAMPLE + full);
        assertThat(folder.resolve("tried/T1map.nii.gz")).hasSameBinaryContentAs(folder.resolve("played/T1map.nii.gz"));
        assertThat(folder.resolve("tried/report.json")).content().contains("undersampled retrospectively to 384 lines");

        String study =
                "study -o @/study --methods lsq --patterns pd --schemes U1 --rates 50% --centre 16 --seed 4 --mask @/full/truth_mask.nii.gz"
                        + full;
        assertThat(run(0, study)).contains("1 were run now and 0 kept");
        assertThat(run(0, study)).contains("0 were run now and 1 kept");
        double error = Score.nrmse(
                Nifti.read(folder.resolve("tried/T1map.nii.gz")),
                Nifti.read(folder.resolve("study/reference_T1map.nii.gz")),
                Nifti.read(folder.resolve("full/truth_mask.nii.gz")));
        assertThat(Double.parseDouble(Files.readAllLines(folder.resolve("study/study.csv"))
                        .getLast()
                        .split(",", -1)[4]))
                .isCloseTo(error, within(1e-5));
        assertThat(folder.resolve("study/study.html")).content().doesNotContain("scan_flip", "Phantom^Head");

        assertThat(run(2, "reconstruct -o @/again @/short/scan.h5 --options " + UNDERSAMPLE))
                .contains("\"undersample\"", "fully sampled");
    }

    @Test
    void aLatticeAndATrForEachFlipAngleAreTheSameInEveryCommand() throws IOException {
        String lattice = " --pattern caipi-1x2 --centre 16";
        assertThat(run(0, "pattern -o @ --matrix 32x24 --flip-angles 20,5 --echo-times 7,23 --tr 30,50" + lattice))
                .contains("CAIPIRINHA 1x2 shift 1, U4: 419 of", "Scan time: 34 s");
        JsonNode summary = JsonMapper.shared().readTree(folder.resolve("pattern.json"));
        assertThat(summary.get("repetitionTimesMs").toString()).isEqualTo("[50.0,30.0]");
        run(0, "simulate -o @/short --tr 50,30" + PHANTOM + lattice);
        run(0, "simulate -o @/full --tr 50,30 --rate 1" + PHANTOM);
        run(0, "reconstruct -o @/played --method lsq @/short/scan.h5 --b1 @/short/b1.nii.gz");
        String option = "{\"undersample\":{\"pattern\":\"caipi-1x2-1\",\"centre\":16}}";
        run(0, "reconstruct -o @/tried --method lsq @/full/scan.h5 --b1 @/full/b1.nii.gz --options " + option);
        run(
                0,
                "study --simulate -o @/study --methods lsq --patterns caipi,caipi-1x2,grappa-2 --rates 0.5 --schemes U4 --centre 16 --tr 50,30"
                        + PHANTOM);

        assertThat(folder.resolve("tried/T1map.nii.gz")).hasSameBinaryContentAs(folder.resolve("played/T1map.nii.gz"));
        assertThat(Score.nrmse(
                        Nifti.read(folder.resolve("played/T1map.nii.gz")),
                        Nifti.read(folder.resolve("short/truth_T1map.nii.gz")),
                        Nifti.read(folder.resolve("short/truth_mask.nii.gz"))))
                .isLessThan(0.2);
        assertThat(Files.readAllLines(folder.resolve("study/study.csv")))
                .hasSize(3)
                .anyMatch(row -> row.startsWith("lsq,caipi-1x2-1,U4,0.5,") && row.contains(",419,33.5,"));
    }

    @Test
    void aSequenceReplacesOnlyOneOfItsOwn() throws IOException {
        String small = " --matrix 32x24 --readout 32 --rate 0.5";
        assertThat(run(0, "sequence -o @/new/vfa.seq" + small)).contains("U2: 384 of", "Scan time: 48 s");
        assertThat(ImageIO.read(folder.resolve("new/vfa.png").toFile()).getWidth())
                .isGreaterThan(1000);
        run(0, "sequence -o @/new/vfa.seq --scheme U1" + small);
        assertThat(run(2, "inspect @/new/vfa.seq")).contains("holds no data");

        Files.writeString(folder.resolve("theirs.seq"), "# Pulseq sequence file\n# Created by hand");
        assertThat(run(2, "sequence -o @/theirs.seq" + small)).contains("in the way");
    }

    @Test
    void aSimulatedStudyRunsEveryCellOfItsGrid() throws IOException {
        run(0, "study --simulate -o @ --methods lsq,l1:3 --schemes U4 --rates 0.6 --centre 16" + PHANTOM);
        assertThat(Files.readAllLines(folder.resolve("study.csv")).stream()
                        .skip(1)
                        .map(row -> row.replaceFirst("(,0\\.\\d{5}){6},.*", "")))
                .containsExactly("lsq,vd,U4,0.6", "l1:3,vd,U4,0.6", "lsq,pd,U4,0.6", "l1:3,pd,U4,0.6");
        assertThat(folder.resolve("study.html"))
                .content()
                .contains("Simulated, not measured", "<polyline", "Errors against the true maps");
    }

    @Test
    void aSimulatedScanTooLargeForTheHeapIsRefusedBeforeItIsAcquired() {
        String many = IntStream.rangeClosed(1, 32).mapToObj(String::valueOf).collect(Collectors.joining(","));
        String huge = " --matrix 40x32x24 --coils 128 --oversampling --flip-angles " + many + " --echo-times " + many;
        assertThat(run(1, "study --simulate -o @/out --schemes U4 --patterns vd --rates 0.5" + huge))
                .contains("MiB of memory");
    }

    @Test
    void simulateReplacesItsOwnFilesAndNoOthers() throws IOException {
        Files.writeString(folder.resolve("scan.h5"), "a real scan");
        assertThat(run(2, "simulate -o @" + PHANTOM)).contains("is in the way");
        assertThat(folder.resolve("scan.h5")).hasContent("a real scan");

        run(0, "simulate -o @/own --per-flip" + PHANTOM + PATTERN);
        run(0, "simulate -o @/own" + PHANTOM + PATTERN);
        assertThat(folder.resolve("own").toFile().list((_, name) -> name.startsWith("scan")))
                .containsExactly("scan.h5");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            pattern --rate 15 | --rate
            pattern --rate 0.95 | Lower the rate
            pattern --rate 0.01 --centre 24 | Raise the rate
            pattern --matrix 232x0 | --matrix
            pattern --matrix 99999x99999 | --matrix
            pattern --pattern spiral | --pattern
            pattern --scheme U5 | --scheme
            pattern --centre -2 | centre
            pattern --tr NaN | --tr
            pattern --echo-times 7,40 | --echo-times
            pattern --tr 30,40 | one for each of the 3
            pattern --pattern grappa-2x2 --rate 0.5 | Leave the rate out
            pattern --pattern caipi --rate 0.9 | one line in 2
            pattern --pattern caipi-2x2 --matrix 232x1 | does not fit
            sequence --tr 20 | --echo-times 7,15,23,31 --tr 33.
            sequence --readout 255 | --readout
            sequence --readout 128 --matrix 256x232x96 | only one
            sequence --fov 256x232 | --fov
            sequence --fov 0.256x0.232x0.144 | --fov
            sequence --max-slew 0 | --max-slew
            sequence --centre 4 | --centre
            simulate --flip-angles 5,5 | --flip-angles
            simulate --coils 0 | coils
            simulate --planes 97 | planes
            simulate --snr -1 | SNR
            study | --simulate
            study scan.h5 --tr 20 | --tr needs --simulate
            study --simulate --b1 b1.nii | --b1
            study --simulate --methods grasp:0 | --methods
            study --simulate --methods magic | amp-pe, joint
            study --simulate --options {"method":"l1"} | --methods
            study --simulate --options {"echoTimesMs":[1,2]} | echoTimesMs
            reconstruct scan.h5 --options {"undersample":{"rate":15}} | undersample.rate
            reconstruct scan.h5 --options {"undersample":{"scheme":"U1"}} | undersample.rate
            reconstruct scan.h5 --options {"undersample":{"rate":0.1,"sheme":"U1"}} | undersample.scheme
            """)
    void aBadArgumentIsNamedAndNothingIsWritten(String line, String named) {
        assertThat(run(2, line + " -o @/out")).contains(named);
        assertThat(folder.resolve("out")).doesNotExist();
    }
}
