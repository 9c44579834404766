package org.relaxmap.formats.pulseq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.formats.raw.PulseqStamp;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.SlabSelection;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.pattern.Lattice;
import org.relaxmap.mri.pattern.Schedule;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.Options;

class PulseqTest {
    private static final String SEQUENCE = Interpreter.smallSequence(Scheme.U2, 12);
    private static final String UNSIGNED = Interpreter.unsigned(SEQUENCE);
    private static final Protocol PROTOCOL = Protocol.of(List.of(3.0, 6.0), 500, List.of(4.0, 9.0));
    private static final String ALL_OPTIONS =
            "{\"flipAnglesDeg\": [3, 6], \"echoTimesMs\": [4, 9], \"repetitionTimeMs\": 500}";

    @TempDir
    private Path folder;

    private Path sequence;
    private Interpreter scanner;

    @BeforeEach
    void play() throws IOException {
        sequence = save("vfa.seq", SEQUENCE);
        scanner = new Interpreter(sequence);
    }

    private Path save(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private void isRefused(String options, List<Path> sequences, String... words) {
        assertThatThrownBy(() -> scanner.open(Options.parse(options).reading(), sequences.toArray(Path[]::new)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(words);
    }

    private static List<String> findings(OpenScan open) {
        return open.findings().stream().map(Finding::id).toList();
    }

    /** Every sample must be that of the point, or with {@code side} −1 that of its mirror image. */
    static void showsThePoint(OpenScan open, int side) {
        KSpace kspace = open.scan().slabs().getFirst().kspace();
        Geometry encoded = open.scan().slabs().getFirst().encoded();
        Shape shape = kspace.shape();
        Vec3 voxelMm = encoded.voxelSizeMm();
        Vec3 pointMm = Interpreter.POINT_M.times(1e3 * side);
        float[] samples = new float[2 * shape.nx()];
        double worst = 0;
        for (int c = 0; c < kspace.samplings().size(); c++) {
            Contrast contrast = open.scan().protocol().contrasts().get(c);
            for (int line : kspace.samplings().get(c).lines()) {
                int ky = line / shape.nz();
                int kz = line % shape.nz();
                kspace.read(c, ky, kz, samples);
                for (int kx = 0; kx < shape.nx(); kx++) {
                    var k = new Vec3(
                            frequency(kx, shape.nx(), voxelMm.x()),
                            frequency(ky, shape.ny(), voxelMm.y()),
                            frequency(kz, shape.nz(), voxelMm.z()));
                    double amplitude =
                            Interpreter.amplitude(contrast.flipAngleDeg(), contrast.echoTimeMs(), k.times(1e3));
                    double phase = -2 * Math.PI * k.dot(pointMm);
                    worst = Math.max(
                            worst,
                            Math.hypot(
                                    samples[2 * kx] / amplitude - Math.cos(phase),
                                    samples[2 * kx + 1] / amplitude - Math.sin(phase)));
                }
            }
        }
        assertThat(worst).isLessThan(0.01);
    }

    private static double frequency(int index, int size, double voxelMm) {
        int steps = index - size / 2;
        return steps / (size * voxelMm);
    }

    @Test
    void theSlabIsTheOneThatThePulseExcites() {
        try (OpenScan open = scanner.open(ReadOptions.NONE, sequence)) {
            SlabSelection slab = open.slab().orElseThrow();
            assertThat(slab.pulse().timeBandwidth() / Math.abs(slab.cyclesPerMm()))
                    .isCloseTo(133, within(0.5));
        }
    }

    @Test
    void eachFlipAngleKeepsItsOwnRepetitionTime() throws IOException {
        var protocol = new Protocol(
                List.of(new Excitation(6, 240, List.of(4.0, 9.0)), new Excitation(21, 190, List.of(4.0, 9.0))));
        var schedule = new Schedule(new Undersampling(new Lattice(1, 2, 1), Scheme.U4, 0.5, 8, 1), 16, 12, protocol);
        Path file =
                save("mpm.seq", new GradientEcho(schedule, 16, new Vec3(256, 232, 144), new Hardware(30, 130)).text());

        try (OpenScan open = new Interpreter(file).open(ReadOptions.NONE, file)) {
            assertThat(open.scan().protocol()).isEqualTo(protocol);
            assertThat(open.spoiling()).isPresent();
            showsThePoint(open, 1);
        }
    }

    @Test
    void aCopyThatAnEditorSavedIsTheSameSequence() throws IOException {
        for (String copy : List.of(SEQUENCE.replace("\n", "\r\n"), "\uFEFF" + SEQUENCE, SEQUENCE.strip(), UNSIGNED)) {
            Path file = save("copy.txt", copy);
            assertThat(Pulseq.isSequence(file)).isTrue();
            try (OpenScan open = scanner.open(ReadOptions.NONE, file)) {
                assertThat(open.scan().protocol()).isEqualTo(PROTOCOL);
                assertThat(open.findings()).isEmpty();
            }
        }
    }

    @Test
    void anotherSequenceIsRefusedOrLeftOut() throws IOException {
        Path other = save("other.seq", Interpreter.smallSequence(Scheme.U1, 12));
        Path old = save("old.seq", UNSIGNED.replace("minor 4", "minor 3"));

        isRefused("{}", List.of(other), "not played from other.seq", "played.seq");
        isRefused("{}", List.of(save("edited.seq", SEQUENCE.replace("FOV 0.256", "FOV 0.25"))), "signature");
        try (OpenScan open = scanner.open(ReadOptions.NONE, other, old, sequence)) {
            assertThat(open.interpretations()).anyMatch(sentence -> sentence.startsWith("other.seq was left out"));
            showsThePoint(open, 1);
        }
    }

    @Test
    void aScanThatStoppedEarlyIsRefused() {
        scanner.records.removeLast();
        isRefused("{}", List.of(sequence), "incomplete");
    }

    @Test
    void withoutAHashTheRecordsMustFitTheSequence() throws IOException {
        scanner.withoutStamp();

        try (OpenScan open = scanner.open(ReadOptions.NONE, sequence)) {
            assertThat(open.scan().protocol()).isEqualTo(PROTOCOL);
            assertThat(findings(open)).containsExactly("sequence-unconfirmed");
        }
        isRefused("{}", List.of(save("lines.seq", Interpreter.smallSequence(Scheme.U1, 12))), "another line");
        isRefused("{}", List.of(save("count.seq", Interpreter.smallSequence(Scheme.U2, 10))), "not played", "plays");
        String slower = UNSIGNED.replaceAll("(?m)^(\\d+) 4(8\\d{3}) ", "$1 5$2 ");
        isRefused("{}", List.of(save("slower.seq", slower)), "read-outs span");
    }

    @Test
    void withoutTheSequenceOnlyTheOptionsAreBelieved() {
        isRefused("{}", List.of(), "Pulseq", "\"played.seq\"", "flipAnglesDeg");
        isRefused("{\"flipAnglesDeg\": [3, 6], \"echoTimesMs\": [4, 9]}", List.of(), "Pulseq", "repetitionTimeMs");
        try (OpenScan open = scanner.open(Options.parse(ALL_OPTIONS).reading())) {
            assertThat(open.scan().protocol()).isEqualTo(PROTOCOL);
            assertThat(open.isProductSequence()).isFalse();
            assertThat(findings(open)).containsExactly("sequence-missing");
        }
        try (OpenScan open =
                scanner.open(Options.parse(ALL_OPTIONS.replace("500", "100")).reading())) {
            assertThat(findings(open)).contains("option-against-data");
        }
    }

    @Test
    void aConvertedFileIsToldByItsPlaceholdersItsTimesOrItsName() {
        scanner.withoutStamp();
        isRefused("{\"flipAnglesDeg\": [3, 6], \"echoTimesMs\": [4, 9]}", List.of(), "Pulseq");

        scanner.stated = new Interpreter.Stated(List.of(25.0), List.of(5.0), List.of(80.0));
        isRefused("{\"flipAnglesDeg\": [3, 6], \"echoTimesMs\": [4, 9]}", List.of(), "Pulseq");

        scanner.sequenceNames = List.of("pulseq_vfa");
        scanner.stated = new Interpreter.Stated(List.of(3.0, 6.0), List.of(4.0, 9.0), List.of(80.0));
        isRefused("{}", List.of(), "Pulseq");
    }

    @Test
    void aConvertedFileWhoseTimeStampsBearItsHeaderOutIsBelieved() throws IOException {
        scanner = new Interpreter(save("slice.seq", Interpreter.smallSequence(Scheme.U4, 1))).withoutStamp();
        scanner.sequenceNames = List.of("pulseq_vfa");
        scanner.stated = new Interpreter.Stated(List.of(3.0, 6.0), List.of(4.0, 9.0), List.of(500.0));

        try (OpenScan open = scanner.open(ReadOptions.NONE)) {
            assertThat(open.scan().protocol()).isEqualTo(PROTOCOL);
        }
    }

    @Test
    void aSequenceWithoutLabelsIsPlacedByItsGradients() throws IOException {
        Path bare = save("bare.seq", UNSIGNED.replaceAll("(?m)^(\\d+(?: \\d+){6}) \\d+$", "$1 0"));

        try (OpenScan open = new Interpreter(bare).open(ReadOptions.NONE, bare)) {
            assertThat(open.scan().noise()).isNotNull();
            assertThat(open.findings()).isEmpty();
            showsThePoint(open, 1);
        }
    }

    @Test
    void labelsThatRiseWithKAreFollowedAndDoubted() throws IOException {
        int from = UNSIGNED.indexOf("[TRAP]");
        int to = UNSIGNED.indexOf("[ADC]");
        String negated =
                UNSIGNED.substring(from, to).replaceAll("(?m)^(\\d+) ", "$1 -").replace("--", "");
        Path mirrored = save("mirrored.seq", UNSIGNED.substring(0, from) + negated + UNSIGNED.substring(to));
        scanner = new Interpreter(mirrored);

        try (OpenScan open = scanner.open(ReadOptions.NONE, mirrored)) {
            assertThat(findings(open)).containsExactly("sequence-mirrored");
            showsThePoint(open, -1);
        }
        try (OpenScan open =
                scanner.open(Options.parse("{\"fourierSign\": \"standard\"}").reading(), mirrored)) {
            assertThat(open.findings()).isEmpty();
            showsThePoint(open, 1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            minor 4 | minor 5 | version 1.4
            \\[TRAP] | [GRADIENTS] | shaped gradients
            FOV .* | Colour red | FOV
            FOV 0.256 0.232 | FOV 0.256 0.25 | Cartesian grid
            (?s)\\[TRAP].* | '' | cut short
            (?m)^100 \\d+ | 100 77 | time between its pulses
            (?m)^100 \\d+ | 100 1,5 | line
            (?m)^(3 \\S+ 1 2 0 100) 0 | $1 440 | off resonance
            (?m)^(5 32 \\d+ \\d+ 0) \\S+ | $1 0.123 | receiver's phase
            (?m)^1 1 1 0$ | 1 1 1 1 | extensions in a block
            num_samples \\d+ | num_samples 99999999 | samples in its shapes
            num_samples \\d+ | num_samples 7 | stated 7 samples
            """)
    void whatCannotBeFollowedIsNamed(String pattern, String replacement, String words) throws IOException {
        scanner.stamp = Optional.of(new PulseqStamp("odd.seq", null));
        isRefused("{}", List.of(save("odd.seq", UNSIGNED.replaceFirst(pattern, replacement))), "odd.seq", words);
    }

    @Test
    void packedAndTimedShapesAreUnpacked() {
        var shapes = new Shapes();
        String text = "shape_id 1;num_samples 6;1;0;0;2;-0.5;shape_id 2;num_samples 6;0;0;4;"
                + "shape_id 3;num_samples 2;1;1;shape_id 4;num_samples 2;0;0;shape_id 5;num_samples 2;0;200";
        for (String line : text.split(";", -1)) {
            shapes.add(new SequenceText.Row(1, "[SHAPES]", List.of(line.split(" "))));
        }

        assertThat(shapes.envelope(1, 2, 0, 1).magnitudes()).containsExactly(1, 1, 1, 1, 1, 0.5);
        assertThat(shapes.envelope(3, 4, 5, 1).areaUs()).isEqualTo(200);
        assertThat(shapes.envelope(3, 4, 5, 1).centreUs()).isEqualTo(100);
    }
}
