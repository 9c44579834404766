package org.relaxmap.formats.pulseq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Volume;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.service.Api;
import org.relaxmap.service.Server;
import org.relaxmap.simulation.Score;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Our sequence on the independent player, and real sequences with their real raw files. */
class PlayedIT {
    private static final Path YARDSTICK = Path.of("../shared/yardstick");
    private static final Path REAL = Path.of("../shared/data/twix");

    @TempDir
    Path folder;

    private static String run(String flags, Object... command) {
        return OutsideTool.run(Stream.concat(Stream.of(command), Stream.of(flags.split(" ")))
                        .toArray())
                .succeeded();
    }

    /** What the tool printed last. */
    private static JsonNode json(String output) {
        return JsonMapper.shared().readTree(output.lines().toList().getLast());
    }

    /** Leaves the raw file beside vfa.seq, and returns what the player found. */
    private JsonNode play(String sequenceFlags, String playerFlags) {
        run(sequenceFlags, "bin/relaxmap", "sequence", "--out", folder.resolve("vfa.seq"));
        return json(
                run(playerFlags, "/usr/bin/python3", YARDSTICK.resolve("play.py"), folder.resolve("vfa.seq"), folder));
    }

    private static JsonNode score(Path scan, Path maps) {
        return json(OutsideTool.run("/usr/bin/python3", YARDSTICK.resolve("score.py"), scan, maps)
                .succeeded());
    }

    private static JsonNode reconstructAndScore(Path scan, String... files) {
        var inputs = Inputs.of(Stream.of(files).map(scan::resolve).toList(), scan.resolve("b1.nii.gz"));
        Outcome outcome = Pipeline.run(inputs, Options.NONE, scan.resolve("maps"), 2, Listener.NONE);
        assertThat(outcome.verdict().id()).as("%s", outcome.findings()).isEqualTo("good");
        return score(scan, scan.resolve("maps"));
    }

    @Test
    void ourSequenceGivesTheMapsOfTheSameScanFromTheSimulator() {
        JsonNode found = play("--matrix 88x48 --readout 96 --rate 0.3 --centre 20", "--size small --oblique");
        Path made = folder.resolve("made");
        run("--size small --oblique", "/usr/bin/python3", YARDSTICK.resolve("make_scan.py"), made);

        assertThat(found.path("flips") + " " + found.path("tes") + " " + found.path("tr"))
                .isEqualTo("[5.0,10.0,20.0] [7.0,15.0,23.0,31.0] 36.0");
        assertThat(found.path("dummy_seconds").asDouble()).isGreaterThanOrEqualTo(2);
        assertThat(found.path("noise_readouts").asInt()).isPositive();
        Map.of("mT_m", 30.0, "T_m_s", 130.0, "peak_uT", 15.0)
                .forEach((limit, most) ->
                        assertThat(found.path(limit).asDouble()).isBetween(1.0, most));
        JsonNode ours = reconstructAndScore(folder, "vfa.seq", "scan.dat");
        JsonNode theirs = reconstructAndScore(made, "scan.h5");
        assertThat(ours.at("/T1map/median_ratio").asDouble()).isCloseTo(1, within(0.012));
        for (String map : List.of("T1map", "R2starmap", "PDmap")) {
            assertThat(ours.path(map).path("nrmse").asDouble())
                    .as("%s against %s", ours, theirs)
                    .isBetween(1e-3, 1.1 * theirs.path(map).path("nrmse").asDouble());
        }
    }

    /** Mirrored along any axis, this head has a T1 error above 0.2. */
    @Test
    void blipsAndReversedEchoesGiveUnmirroredMapsOverHttp() throws IOException {
        play(
                "--matrix 48x44x32 --rate 0.5 --centre 16 --scheme U1 --flip-angles 6,21 --echo-times 3,4.6,6.2,7.8 --tr 25 --max-gradient 8",
                "--size tiny --oblique");
        assertThat(Files.readString(folder.resolve("vfa.seq")).contains("1 REV"))
                .as("alternating polarity")
                .isTrue();
        Path maps = Files.createDirectory(folder.resolve("maps"));
        try (Server server = Server.start(Map.of(
                "relaxmap.port",
                "0",
                "relaxmap.data-dir",
                folder.resolve("data").toString(),
                "relaxmap.log.level",
                "warn"))) {
            String answer = OutsideTool.run(
                            "curl",
                            "-sS",
                            "--fail-with-body",
                            "-H",
                            "Authorization: Bearer " + server.adminKey(),
                            "-F",
                            "kspace=@" + folder.resolve("vfa.seq") + ";filename=first",
                            "-F",
                            "kspace=@" + folder.resolve("scan.dat") + ";filename=second",
                            "-F",
                            "b1=@" + folder.resolve("b1.nii.gz"),
                            server.address().resolve("/api/v1/jobs"))
                    .succeeded();
            var api = new Api(server.address(), "admin", server.adminKey());
            JsonNode job = api.await("/api/v1/jobs/" + json(answer).path("id").asString(), "succeeded");
            for (JsonNode result : job.path("results")) {
                Files.write(
                        maps.resolve(result.path("name").asString()),
                        api.get(result.path("href").asString()).expect(200).body());
            }
        }
        JsonNode t1 = score(folder, maps).path("T1map");

        assertThat(t1.path("median_ratio").asDouble()).isCloseTo(1, within(0.012));
        assertThat(t1.path("nrmse").asDouble()).isLessThan(0.1);
    }

    private Volume image(String name, String... files) {
        var inputs = Inputs.of(Stream.of(files).map(REAL::resolve).toList(), null);
        Pipeline.run(inputs, Options.NONE, folder.resolve(name), 2, Listener.NONE);
        return Nifti.read(folder.resolve(name).resolve("images.nii.gz"));
    }

    /** SiemensFilesIT holds the image by the labels alone to the scanner's DICOM. */
    @Test
    void aRealSequenceGivesItsTrueProtocolAndTheImageOfItsLabels() {
        var inputs = Inputs.of(List.of(REAL.resolve("trio_flash.dat"), REAL.resolve("trio_flash.seq")), null);
        Volume bySequence = image("with", "trio_flash.dat", "trio_flash.seq");
        Volume byLabels = image("without", "trio_flash.dat");

        assertThat(Pipeline.check(inputs, Options.NONE).protocol())
                .isEqualTo(Protocol.of(List.of(10.0), 20.01, List.of(6.01)));
        assertThat(bySequence.geometry()).isEqualTo(byLabels.geometry());
        assertThat(Score.nrmse(bySequence, byLabels, byLabels)).isLessThan(1e-4);
        assertThatThrownBy(() -> image("other", "trio_flash.dat", "trio_two_echoes.seq"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("sol15_gre2d_RFspoil_chen.seq");
    }

    @Test
    void aRealBipolarSequenceIsFollowed() {
        var sequence = new PlayedSequence(new SequenceFile(REAL.resolve("trio_two_echoes.seq"), () -> {}));

        assertThat(sequence.echoTimes()).containsExactly(6.01, 11.19);
        assertThat(sequence.readouts().stream().map(sequence::isReversed).limit(3))
                .containsExactly(false, true, false);
        assertThat(sequence.encoding(0).encoded().y().size()).isEqualTo(256);
    }

    @Test
    void realFilesWithoutLabelsOrSequenceGiveMapsByTheOptions() {
        String times = "{\"echoTimesMs\": [4, 9, 15], \"repetitionTimeMs\": 21";
        double monopolar = medianR2star("pulseq_02_GRE_3echoes.dat", times + "}");

        assertThat(monopolar).isBetween(1.0, 15.0);
        assertThat(medianR2star("pulseq_03_GRE_3echoes_bipolar.dat", times + ", \"bipolar\": true}"))
                .isCloseTo(monopolar, within(1.0));
        assertThatThrownBy(() -> medianR2star("pulseq_02_GRE_3echoes.dat", "{}"))
                .hasMessageContaining("external.seq");
        assertThatThrownBy(() -> medianR2star("pulseq_02_GRE_3echoes.dat", times.replace("15", "12, 15") + "}"))
                .hasMessageContaining("4 echo times");
    }

    private double medianR2star(String file, String options) {
        Path maps = folder.resolve(file);
        Pipeline.run(Inputs.of(List.of(REAL.resolve(file)), null), Options.parse(options), maps, 2, Listener.NONE);
        Volume map = Nifti.read(maps.resolve("R2starmap.nii.gz"));
        // The middle of the phantom.
        double[] inside = IntStream.range(0, 96 * 96)
                .mapToDouble(i -> map.at(80 + i % 96, 80 + i / 96, 0))
                .sorted()
                .toArray();
        return inside[inside.length / 2];
    }
}
