package org.relaxmap.formats.pulseq;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.PulseqStamp;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RawFormat;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordHeader;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.SlabPlacement;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedEncoding.Calibration;
import org.relaxmap.formats.raw.StatedEncoding.Extent;
import org.relaxmap.formats.raw.StatedEncoding.Space;
import org.relaxmap.formats.raw.StatedProtocol;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.formats.raw.scan.RawReader;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Schedule;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;

/** Plays a sequence on one point, as a Siemens scanner would, and offers the records as a raw file's. */
public final class Interpreter implements RawFormat {
    /** Along read, phase and slice. */
    static final Vec3 POINT_M = new Vec3(0.031, -0.017, 0.011);

    private static final SlabPlacement AXIAL =
            new SlabPlacement(Vec3.ZERO, new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1), Vec3.ZERO);

    final List<RecordHeader> records = new ArrayList<>();
    Optional<PulseqStamp> stamp;
    List<String> sequenceNames = List.of();
    Stated stated = new Stated(List.of(15.0), List.of(10.0), List.of(100.0));

    private final Path raw;
    private final List<float[]> samples = new ArrayList<>();
    private final Map<String, Integer> labels = new HashMap<>();
    private Vec3 area = Vec3.ZERO;
    private double nowUs;
    private double pulseUs;
    private double flipDeg;

    record Stated(List<Double> flipAnglesDeg, List<Double> echoTimes, List<Double> repetitionTimes)
            implements StatedProtocol {
        @Override
        public StatedEncoding encoding(int number) {
            var space = new Space(new Extent(32, 256), new Extent(16, 232), new Extent(1, 3));
            return new StatedEncoding(space, space, Map.of(), Calibration.UNSTATED, StatedEncoding.CARTESIAN, false);
        }
    }

    public Interpreter(Path sequence) throws IOException {
        var file = new SequenceFile(sequence, () -> {});
        stamp = Optional.of(new PulseqStamp("played.seq", file.hashes().getFirst()));
        file.play(this::play);
        raw = Files.writeString(sequence.resolveSibling("scan.dat"), "a".repeat(1 << 14));
    }

    /** Two flip angles and two echoes on a small grid. A long TR keeps the dummy pulses few. */
    public static String smallSequence(Scheme scheme, int partitions) {
        var recipe = new Undersampling(Density.POISSON_DISK, scheme, 0.7, 8, 1);
        var schedule = new Schedule(recipe, 16, partitions, Protocol.of(List.of(3.0, 6.0), 500, List.of(4.0, 9.0)));
        return new GradientEcho(schedule, 16, new Vec3(256, 232, 144), new Hardware(30, 130)).text();
    }

    public static String unsigned(String sequence) {
        return sequence.substring(0, sequence.indexOf("\n[SIGNATURE]"));
    }

    /** As after a conversion to ISMRMRD. */
    public Interpreter withoutStamp() {
        stamp = Optional.empty();
        return this;
    }

    /** The point is blurred, so that its k-space falls off as an object's does. */
    static double amplitude(double flipDeg, double echoTimeMs, Vec3 cyclesPerM) {
        return flipDeg * Math.exp(-echoTimeMs / 40) / (1 + cyclesPerM.length() / 2);
    }

    private void play(Block block) {
        block.labels().forEach(label -> labels.put(label.name(), label.value()));
        if (block.rf() != null) {
            double centreUs = block.rf().delayUs() + block.rf().shape().durationUs() / 2;
            area = areaUntil(block, centreUs).times(-1);
            pulseUs = nowUs + centreUs;
            flipDeg = block.rf().flipAngleDeg();
        }
        if (block.adc() != null) {
            acquire(block, block.adc());
        }
        area = area.plus(areaUntil(block, block.durationUs()));
        nowUs += block.durationUs();
    }

    private static Vec3 areaUntil(Block block, double us) {
        return new Vec3(
                block.x().areaUntil(us), block.y().areaUntil(us), block.z().areaUntil(us));
    }

    private void acquire(Block block, Block.Adc adc) {
        var random = new Random(records.size());
        double echoTimeMs = (nowUs + adc.sampleUs(adc.samples() / 2.0) - pulseUs) / 1e3;
        float[] values = new float[2 * adc.samples()];
        for (int i = 0; i < adc.samples(); i++) {
            Vec3 k = area.plus(areaUntil(block, adc.sampleUs(i)));
            double amplitude = amplitude(flipDeg, echoTimeMs, k);
            // The axes point against the scanner's, and Siemens stores the conjugate.
            double phase = -2 * Math.PI * k.dot(POINT_M);
            values[2 * i] = (float) (amplitude * Math.cos(phase) + 1e-6 * random.nextGaussian());
            values[2 * i + 1] = (float) (amplitude * Math.sin(phase) + 1e-6 * random.nextGaussian());
        }
        RecordRole role = labels.getOrDefault("NOISE", 0) == 1 ? RecordRole.NOISE : RecordRole.IMAGING;
        Map<Counter, Integer> counters = Map.of(
                Counter.KSPACE_ENCODING_STEP_1, labels.getOrDefault("LIN", records.size()),
                Counter.KSPACE_ENCODING_STEP_2, labels.getOrDefault("PAR", 0),
                Counter.CONTRAST, labels.getOrDefault("ECO", 0),
                Counter.SET, labels.getOrDefault("SET", 0));
        records.add(new RecordHeader(
                new SampleLayout(role, labels.getOrDefault("REV", 0) == 1, adc.samples(), 1, 0, 0, 0, 0, false, 10),
                AXIAL,
                counter -> counters.getOrDefault(counter, 0),
                14_400_000 + (long) (nowUs / 2500),
                samples.size()));
        samples.add(values);
    }

    public OpenScan open(ReadOptions options, Path... sequences) {
        List<Pulseq.Given> given = List.of(sequences).stream()
                .map(path -> new Pulseq.Given(path, path.getFileName().toString()))
                .toList();
        return new RawReader(List.of(this), new Pulseq(given, options, () -> {}))
                .open(List.of(raw), List.of("scan.dat"), options, () -> {});
    }

    @Override
    public boolean recognises(RawFile file) {
        return true;
    }

    @Override
    public List<Measurement> read(RawFile file, Budget budget, Notes notes) {
        var table = new RecordTable(budget, Map.of());
        records.forEach(table::add);
        var header = new MeasurementHeader() {
            @Override
            public Optional<String> vendor() {
                return Optional.of("SIEMENS");
            }

            @Override
            public Optional<PulseqStamp> pulseq() {
                return stamp;
            }

            @Override
            public List<String> sequenceNames() {
                return sequenceNames;
            }
        };
        return List.of(new Measurement(
                file.name(),
                null,
                file,
                header,
                stated,
                table,
                (_, offset, layout, into) -> System.arraycopy(samples.get((int) offset), 0, into, 0, layout.values())));
    }
}
