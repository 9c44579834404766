package org.relaxmap.formats.pulseq;

import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.formats.pulseq.Playback.Readout;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedEncoding.Calibration;
import org.relaxmap.formats.raw.StatedEncoding.CounterRange;
import org.relaxmap.formats.raw.StatedEncoding.Extent;
import org.relaxmap.formats.raw.StatedEncoding.Space;
import org.relaxmap.formats.raw.StatedProtocol;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.SlabSelection;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.Vec3;

/**
 * The protocol that a sequence's waveforms play, and the place of each of its read-outs.
 *
 * <p>The interpreter's axes point against the scanner's read, phase and slice directions, so a line's number falls as
 * the sequence's k rises. A sequence whose labels number its lines the other way is read by them, as the scanner does.
 */
final class PlayedSequence implements StatedProtocol {
    private final List<Readout> readouts;
    private final List<Run> runs;
    private final List<Excitation> excitations;
    private final int[] sets;
    private final Axis lines;
    private final Axis partitions;
    private final boolean forwardRises;
    private final StatedEncoding encoding;

    /**
     * One phase-encoding axis.
     *
     * @param sign 1 if the line's number rises with the sequence's k, and −1 if it falls
     * @param labelled whether the labels follow k, line by line
     */
    private record Axis(int sign, boolean labelled, int size, CounterRange range) {
        /** @param matrix the size that the sequence defines, or 0 */
        static Axis of(List<Readout> imaging, ToIntFunction<Readout> steps, ToIntFunction<Readout> label, int matrix) {
            IntSummaryStatistics reach = imaging.stream().mapToInt(steps).summaryStatistics();
            boolean encodes = reach.getMin() < reach.getMax();
            boolean rises = encodes && isConstant(imaging, r -> label.applyAsInt(r) - steps.applyAsInt(r));
            boolean falls = encodes && isConstant(imaging, r -> label.applyAsInt(r) + steps.applyAsInt(r));
            int least = rises ? reach.getMin() : -reach.getMax();
            int most = rises ? reach.getMax() : -reach.getMin();
            int spanned = Math.max(-2 * least, 2 * most + 1);
            int size = Math.max(spanned, encodes ? matrix : 1);
            return new Axis(
                    rises ? 1 : -1,
                    rises || falls,
                    size,
                    new CounterRange(least + size / 2, most + size / 2, size / 2));
        }

        private static boolean isConstant(List<Readout> imaging, ToIntFunction<Readout> value) {
            return imaging.stream().mapToInt(value).distinct().limit(2).count() == 1;
        }

        int number(int steps) {
            return sign * steps + size / 2;
        }
    }

    PlayedSequence(SequenceFile file) {
        List<Double> fov = file.definition("FOV");
        if (fov.size() != 3 || fov.stream().anyMatch(metres -> metres < 1e-4 || metres > 5)) {
            throw unsupported("it does not define FOV as three lengths in metres");
        }
        var fovM = new Vec3(fov.get(0), fov.get(1), fov.get(2));
        var playback = new Playback(file, fovM);
        Playback.Sweep sweep = playback.sweep();
        readouts = playback.readouts();
        runs = playback.runs().stream().filter(Run::acquires).toList();
        excitations = runs.stream().map(Run::excitation).toList();
        sets = playback.runs().stream().mapToInt(runs::indexOf).toArray();

        List<Readout> imaging = imaging();
        List<Double> matrix = file.definition("Matrix");
        int[] sizes = IntStream.range(0, 3)
                .map(axis -> matrix.size() == 3 ? Math.clamp(Math.round(matrix.get(axis)), 0, Short.MAX_VALUE) : 0)
                .toArray();
        lines = Axis.of(imaging, Readout::stepsY, Readout::line, sizes[1]);
        partitions = Axis.of(imaging, Readout::stepsZ, Readout::partition, sizes[2]);
        forwardRises = lines.labelled && sweep.forwardRises();
        encoding = encoding(imaging, fovM.times(1e3), 1e3 * sweep.fovM());
    }

    static BadInputException unsupported(String reason) {
        return new BadInputException("Relaxmap cannot follow this Pulseq sequence: " + reason + ". If it is a spoiled "
                + "gradient echo with labels, leave the file out, and state its protocol with the options "
                + "flipAnglesDeg, echoTimesMs and repetitionTimeMs.");
    }

    private StatedEncoding encoding(List<Readout> imaging, Vec3 fovMm, double sampledMm) {
        int columns = imaging.stream()
                .mapToInt(readout -> {
                    int before = isReversed(readout)
                            ? readout.samples() - 1 - readout.centreSample()
                            : readout.centreSample();
                    return Math.max(2 * before, 2 * (readout.samples() - before) - 1);
                })
                .max()
                .orElseThrow();
        // The file's six figures leave a read-out's field of view a little off a whole multiple of the defined one.
        double oversampling = Math.rint(1000 * sampledMm / fovMm.x()) / 1000;
        var y = new Extent(lines.size, fovMm.y());
        var z = new Extent(partitions.size, fovMm.z());
        Map<Counter, CounterRange> limits = new EnumMap<>(Counter.class);
        limits.put(Counter.KSPACE_ENCODING_STEP_1, lines.range);
        if (partitions.size > 1) {
            limits.put(Counter.KSPACE_ENCODING_STEP_2, partitions.range);
        }
        return new StatedEncoding(
                new Space(new Extent(columns, oversampling * fovMm.x()), y, z),
                new Space(
                        new Extent(
                                (int) Math.min(columns, Math.rint(columns / oversampling)),
                                Math.min(1, oversampling) * fovMm.x()),
                        y,
                        z),
                limits,
                Calibration.EMBEDDED,
                StatedEncoding.CARTESIAN,
                false);
    }

    /** In the order of the raw file, noise included. */
    List<Readout> readouts() {
        return readouts;
    }

    List<Readout> imaging() {
        return readouts.stream().filter(readout -> !readout.isNoise()).toList();
    }

    int counter(Readout readout, Counter counter) {
        return readout.isNoise()
                ? 0
                : switch (counter) {
                    case KSPACE_ENCODING_STEP_1 -> lines.number(readout.stepsY());
                    case KSPACE_ENCODING_STEP_2 -> partitions.number(readout.stepsZ());
                    case CONTRAST -> readout.echo();
                    case SET -> sets[readout.run()];
                    default -> 0;
                };
    }

    boolean isReversed(Readout readout) {
        return !readout.isNoise() && readout.rising() != forwardRises;
    }

    /** Whether the scanner gave a record the line and the partition that this read-out's labels state, if any. */
    boolean hasLabels(Readout readout, int line, int partition) {
        return readout.isNoise()
                || ((!lines.labelled || readout.line() == line)
                        && (!partitions.labelled || readout.partition() == partition));
    }

    /** The axes along which its labels rise with k. */
    List<String> mirroredAxes() {
        return Stream.of(forwardRises ? "x" : "", lines.sign > 0 ? "y" : "", partitions.sign > 0 ? "z" : "")
                .filter(axis -> !axis.isEmpty())
                .toList();
    }

    @Override
    public StatedEncoding encoding(int number) {
        return encoding;
    }

    @Override
    public List<Double> flipAnglesDeg() {
        return excitations.stream().map(Excitation::flipAngleDeg).toList();
    }

    @Override
    public List<Double> echoTimes() {
        List<List<Double>> each =
                excitations.stream().map(Excitation::echoTimesMs).toList();
        return each.stream().distinct().count() == 1
                ? each.getFirst()
                : each.stream().flatMap(List::stream).toList();
    }

    @Override
    public List<Double> repetitionTimes() {
        List<Double> each =
                excitations.stream().map(Excitation::repetitionTimeMs).toList();
        return each.stream().distinct().count() == 1 ? each.subList(0, 1) : each;
    }

    @Override
    public boolean isProductSequence() {
        return false;
    }

    /** Empty unless all flip angles are spoiled alike. */
    @Override
    public Optional<Spoiling> spoiling() {
        return runs.stream().map(Run::spoiling).distinct().count() == 1
                ? runs.getFirst().spoiling()
                : Optional.empty();
    }

    /** Empty for a 2-D scan, which does not resolve its profile. */
    @Override
    public Optional<SlabSelection> slab() {
        Run first = runs.getFirst();
        if (partitions.size == 1 || runs.stream().allMatch(run -> run.selectHzPerM() == 0)) {
            return Optional.empty();
        }
        if (!runs.stream().allMatch(first::selectsLike)) {
            throw unsupported("its flip angles excite different slabs");
        }
        return Optional.of(first.shape().under(partitions.sign * first.selectHzPerM()));
    }
}
