package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.simulation.Score;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Every way in which the yardstick's {@code faults.py} rewrites a scan, from its files to the verdict and the maps. */
class FaultsIT {
    private static final Path YARDSTICK = Path.of("..", "shared", "yardstick");

    /** Writes each case's arguments for the command line, and those of what two of them should equal. */
    private static final String WRITE_CASES = """
            import json, pathlib, sys
            sys.dont_write_bytecode = True
            sys.path.insert(0, sys.argv[1])
            import faults
            def clean(xml, noise, heads, data):
                return faults.Case([(xml, [noise, (heads, data)])])
            def one_partition(*scan):
                (xml, blocks), = faults.two_partitions(*scan).files
                return faults.Case([(xml.replace("<z>2<", "<z>1<", 1), blocks)])
            out = pathlib.Path(sys.argv[2])
            cases = (*faults.CASES, *faults.MORE_CASES, clean, one_partition)
            (out / "cases.json").write_text(json.dumps({c.__name__: faults.write(out / "tiny", c, out / c.__name__) for c in cases}))
            """;

    private static final double SAME = 1e-4;

    /** Other noise records give another whitening. A gain of 1 dB would give over 0.2. */
    private static final double ALIKE = 0.02;

    private static final Map<String, Consumer<String>> RIGHT_OUTCOMES = Map.ofEntries(
            outcome("empty_flip", name -> isRefused(name, "20°", "only zeros")),
            outcome("gain_with_adjustment_scan", name -> hasGain(name, 2)),
            outcome("gain_one_decibel", name -> hasGain(name, 1.12)),
            outcome(
                    "angles_against_headers",
                    name -> assertThat(run(name)
                                    .finds("option-against-header", "another order")
                                    .outcome
                                    .verdict())
                            .isNotEqualTo(Verdict.GOOD)),
            outcome(
                    "zero_filled_lines",
                    name -> assertThat(run(name)
                                    .givesTheCleanMaps(SAME)
                                    .report()
                                    .at("/protocol/samplingRate")
                                    .asDouble())
                            .isCloseTo(0.5, within(0.01))),
            outcome(
                    "b1_slices_shuffled",
                    name -> run(name)
                            .finds("b1-mismatch", "B1 map", "out of order")
                            .is(Verdict.DOUBTFUL)),
            outcome("anatomy_as_b1", FaultsIT::blamesB1),
            outcome("table_moved", name -> run(name).givesTheCleanMaps(ALIKE)),
            outcome("table_five_microns", name -> run(name).givesTheCleanMaps(ALIKE)),
            outcome("zero_counts", name -> isRefused(name, "number_of_samples or active_channels is zero")),
            outcome(
                    "unflagged_dummies",
                    name -> run(name).finds("records-left-out", "dummy").givesTheCleanMaps(SAME)),
            outcome(
                    "partitions_as_slices",
                    name -> run(name).finds("counter-reassigned", "partitions").givesTheCleanMaps(SAME)),
            outcome(
                    "receiver_clipped",
                    name -> run(name).finds("receiver-clipped", "clipped").is(Verdict.UNUSABLE)),
            outcome(
                    "zipper",
                    name -> run(name)
                            .finds("interference", "interference", "27 mm")
                            .is(Verdict.DOUBTFUL)),
            outcome(
                    "no_dummies",
                    name -> run(name)
                            .finds("no-steady-state", "steady state", "20°")
                            .is(Verdict.UNUSABLE)),
            outcome(
                    "offset_not_applied",
                    name -> run(name).finds("head-wraps", "wraps", "offset").is(Verdict.UNUSABLE)),
            outcome(
                    "kz_chopped",
                    name -> run(name).finds("head-wraps", "alternates").givesTheCleanMaps(ALIKE)),
            outcome("two_partitions", FaultsIT::isOneSlice),
            outcome("fractional_matrix", name -> run(name).givesTheCleanMaps(SAME)),
            outcome("flag_29_on_image_lines", name -> isRefused(name, "left out", "flag 29")),
            outcome("b1_one_slice", name -> isRefused(name, "B1", "too thin")),
            outcome(
                    "more_averages",
                    name -> assertThat(
                                    run(name).givesTheCleanMaps(ALIKE).outcome.warnings())
                            .noneMatch(text -> text.contains("incomplete"))));

    @TempDir
    static Path folder;

    private static JsonNode cases;
    private static Job clean;

    private record Job(Outcome outcome, Path results) {
        Volume map(String name) {
            return Nifti.read(results.resolve(name + ".nii.gz"));
        }

        JsonNode report() {
            return JsonMapper.shared().readTree(results.resolve("report.json"));
        }

        Job is(Verdict verdict) {
            assertThat(outcome.verdict()).as("%s", outcome.findings()).isEqualTo(verdict);
            return this;
        }

        Job finds(String kind, String... words) {
            assertThat(outcome.findings())
                    .filteredOn(finding -> finding.id().equals(kind))
                    .anySatisfy(finding -> assertThat(finding.detail()).contains(words));
            return this;
        }

        Job givesTheCleanMaps(double mostError) {
            Volume brain = Nifti.read(folder.resolve("tiny/truth_mask.nii.gz"))
                    .resampledTo(clean.map("T1map").geometry());
            for (String name : List.of("T1map", "R2starmap")) {
                assertThat(Score.nrmse(map(name).resampledTo(brain.geometry()), clean.map(name), brain))
                        .as(name)
                        .isLessThan(mostError);
            }
            return is(Verdict.GOOD);
        }
    }

    private static Map.Entry<String, Consumer<String>> outcome(String name, Consumer<String> check) {
        return Map.entry(name, check);
    }

    @BeforeAll
    static void write() throws IOException {
        OutsideTool.run(
                        "/usr/bin/python3",
                        YARDSTICK.resolve("make_scan.py"),
                        folder.resolve("tiny"),
                        "--size",
                        "tiny",
                        "--oblique",
                        "--seed",
                        7)
                .succeeded();
        OutsideTool.run("/usr/bin/python3", "-c", WRITE_CASES, YARDSTICK, folder)
                .succeeded();
        cases = JsonMapper.shared().readTree(Files.readString(folder.resolve("cases.json")));
        clean = run("clean").is(Verdict.GOOD);
    }

    static Stream<String> names() {
        return cases.propertyNames().stream()
                .filter(name -> !List.of("clean", "one_partition").contains(name));
    }

    @ParameterizedTest
    @MethodSource("names")
    void hasItsRightOutcome(String name) {
        assertThat(RIGHT_OUTCOMES).containsKey(name);
        RIGHT_OUTCOMES.get(name).accept(name);
    }

    /** By the quickest method, since all are given the same scan. It is ideally spoiled, whichever vendor a case names. */
    private static Job run(String name) {
        JsonNode words = cases.get(name);
        int b1 = words.size() - 3;
        var options = (ObjectNode)
                JsonMapper.shared().readTree(words.get(words.size() - 1).asString());
        List<Path> files = IntStream.range(0, b1 - 1)
                .mapToObj(i -> Path.of(words.get(i).asString()))
                .toList();
        Path results = folder.resolve(name).resolve("results");
        return new Job(
                Pipeline.run(
                        Inputs.of(files, Path.of(words.get(b1).asString())),
                        Options.parse(options.put("method", "lsq")
                                .put("spoiling", false)
                                .toString()),
                        results,
                        2,
                        Listener.NONE),
                results);
    }

    private static void isRefused(String name, String... words) {
        assertThatThrownBy(() -> run(name))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(words);
    }

    private static void hasGain(String name, double factor) {
        Job job = run(name).finds("receiver-gain", "20°").givesTheCleanMaps(ALIKE);
        assertThat(job.outcome.findings())
                .filteredOn(finding -> finding.id().equals("receiver-gain"))
                .singleElement()
                .satisfies(finding ->
                        assertThat(finding.figures().get("gainDb")).isCloseTo(20 * Math.log10(factor), within(0.06)));
    }

    private static void blamesB1(String name) {
        assertThat(run(name).outcome.findings())
                .anyMatch(finding -> finding.id().startsWith("b1-")
                        && finding.detail().contains("anatom")
                        && finding.severity().verdict() != Verdict.GOOD);
    }

    private static void isOneSlice(String name) {
        Volume t1 = run(name).map("T1map");
        Volume expected = run("one_partition").map("T1map");
        assertThat(t1.geometry()).isEqualTo(expected.geometry());
        assertThat(t1.geometry().shape()).extracting(Shape::nz).isEqualTo(1);
        assertThat(t1.values()).isEqualTo(expected.values());
    }
}
