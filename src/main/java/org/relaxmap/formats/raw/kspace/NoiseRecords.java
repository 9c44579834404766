package org.relaxmap.formats.raw.kspace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.series.MeasurementRoles;
import org.relaxmap.formats.raw.series.SameScanCheck;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.numerics.Energy;

/** Estimates the coils' noise covariance from the best noise records at hand. */
public final class NoiseRecords {
    /** Bounds the time: samples × coils². It leaves 131,072 samples for 32 coils. */
    private static final long MAX_PRODUCTS = 1L << 27;

    /** The most power that a record may have beside the median one, before the scatter of its samples is allowed for. */
    private static final double LOUDEST = 1.1;

    private static final int MAX_RECORDS = 1024;
    private static final int MIN_SAMPLES_PER_COIL = 4;

    private final Series scan;
    private final Budget budget;
    private final Notes notes;
    /** By a hash of their samples, which drops copies and makes the sum independent of any order. */
    private final TreeMap<Long, NoiseRecord> records = new TreeMap<>();

    /** @param power the mean energy of a stored sample */
    private record NoiseRecord(Measurement source, int record, int[] channels, double power) {
        SampleLayout readout() {
            return source.records().layout(record);
        }
    }

    /** @param scan the series whose order of coils the others follow */
    public NoiseRecords(Series scan, Budget budget, Notes notes) {
        this.scan = scan;
        this.budget = budget;
        this.notes = notes;
    }

    /** A noise scan that the header depends on comes first, then any other, then records inside the scan. */
    public void collect(MeasurementRoles sources) {
        List<String> wanted = sources.imaging().stream()
                .flatMap(m -> m.header().noiseScans().stream())
                .toList();
        List<Measurement> named = new ArrayList<>();
        List<Measurement> unnamed = new ArrayList<>();
        for (Measurement source : sources.supporting()) {
            Optional<String> id = source.header().measurementId();
            if (id.filter(wanted::contains).isPresent()) {
                named.add(source);
            } else if (wanted.isEmpty() || id.isEmpty()) {
                unnamed.add(source);
            } else if (source.records().has(RecordRole.NOISE)) {
                notes.warn(
                        FindingKind.NOISE_LEFT_OUT,
                        "A noise scan was left out, since the header names another measurement as its noise.");
            }
        }
        if (take(named)) {
            notes.interpret("The noise comes from the measurement that the header names as its noise dependency.");
        } else if (take(unnamed)) {
            notes.interpret("The noise comes from a measurement of its own.");
        } else if (take(sources.imaging())) {
            notes.interpret("The noise comes from noise records inside the scan.");
        }
    }

    /** Takes the records inside one measurement alone, which alone are sure to have its gain. */
    public void collect(Measurement source) {
        take(List.of(source));
    }

    private boolean take(List<Measurement> sources) {
        for (Measurement source : sources) {
            RecordTable table = source.records();
            var matches = new TreeMap<Integer, Optional<int[]>>();
            table.withRole(RecordRole.NOISE).forEach(record -> {
                Optional<int[]> channels = matches.computeIfAbsent(
                        table.layout(record).coils(), coils -> SameScanCheck.channels(scan, source.header(), coils));
                channels.ifPresent(order -> add(source, record, order));
            });
            List<int[]> usable =
                    matches.values().stream().flatMap(Optional::stream).toList();
            if (usable.isEmpty() && !matches.isEmpty()) {
                notes.warn(FindingKind.NOISE_LEFT_OUT, "Noise records from other coils than the scan's were left out.");
            } else if (usable.stream()
                    .anyMatch(order -> !Arrays.equals(
                            order, IntStream.range(0, order.length).toArray()))) {
                notes.interpret("The noise scan's channels were matched to the scan's by their coil names.");
            }
        }
        return !records.isEmpty();
    }

    private void add(Measurement source, int record, int[] channels) {
        budget.step();
        float[] samples = source.samples(record);
        if (!FileKSpace.allFinite(samples, samples.length)) {
            throw FileKSpace.notFinite(source, "a noise record");
        }
        var entry = new NoiseRecord(source, record, channels, Energy.of(samples) / samples.length);
        if (entry.power == 0) {
            notes.warn(FindingKind.NOISE_LEFT_OUT, "Noise records that hold only zeros were left out.");
            return;
        }
        long hash = 0;
        int values = 2 * entry.readout().samples();
        for (int channel : entry.channels) {
            for (int i = channel * values; i < (channel + 1) * values; i++) {
                hash = hash * 0x9e3779b97f4a7c15L + Float.floatToIntBits(Math.abs(samples[i]));
            }
        }
        records.putIfAbsent(hash, entry);
        if (records.size() > MAX_RECORDS) {
            records.pollLastEntry();
        }
    }

    /**
     * @param imagingDwellUs zero if not stated
     * @param averagingShare what averaging leaves of the variance
     */
    public Optional<NoiseCovariance> covariance(double imagingDwellUs, double averagingShare, boolean conjugate) {
        int coils = scan.coils();
        double[] sums = new double[2 * coils * coils];
        long samples = 0;
        for (NoiseRecord entry : quiet(imagingDwellUs)) {
            if (samples * coils * coils < MAX_PRODUCTS) {
                accumulate(entry, scale(entry, imagingDwellUs), sums);
                samples += entry.readout().kept();
            }
        }
        if (samples < (long) MIN_SAMPLES_PER_COIL * coils || Arrays.stream(sums).allMatch(sum -> sum == 0)) {
            notes.warn(
                    FindingKind.NOISE_ESTIMATED,
                    (samples == 0
                                    ? "The scan has no noise records that can be used"
                                    : "The noise records are too few, or all zero")
                            + ", so the noise is estimated from the data. A noise scan gives better maps.");
            return Optional.empty();
        }
        double factor = averagingShare / samples;
        for (int row = 0; row < coils; row++) {
            for (int column = 0; column <= row; column++) {
                int lower = 2 * (row * coils + column);
                int upper = 2 * (column * coils + row);
                double imaginary = row == column ? 0 : sums[lower + 1] * (conjugate ? -factor : factor);
                sums[lower] *= factor;
                sums[upper] = sums[lower];
                sums[upper + 1] = -imaginary;
                sums[lower + 1] = imaginary;
            }
        }
        return Optional.of(new NoiseCovariance(coils, sums, samples));
    }

    /** Without the records that a spike or an echo has made louder than their measurement's others. */
    private List<NoiseRecord> quiet(double imagingDwellUs) {
        ToDoubleFunction<NoiseRecord> level = entry -> entry.power * scale(entry, imagingDwellUs);
        Map<Measurement, Double> medians = records.values().stream()
                .collect(Collectors.groupingBy(
                        NoiseRecord::source,
                        Collectors.collectingAndThen(
                                Collectors.toList(),
                                own -> own.stream().mapToDouble(level).sorted().toArray()[(own.size() - 1) / 2])));
        List<NoiseRecord> quiet = records.values().stream()
                .filter(entry -> level.applyAsDouble(entry)
                        <= medians.getOrDefault(entry.source, 0.0)
                                * (LOUDEST + 8 / Math.sqrt(entry.readout().kept())))
                .toList();
        if (quiet.size() < records.size()) {
            notes.note(
                    FindingKind.NOISE_LEFT_OUT,
                    "Left out " + Notes.count(records.size() - quiet.size(), "noise record")
                            + " far louder than the others.");
        }
        return quiet;
    }

    /** Variance goes with bandwidth. The receiver's filter dims the band's edges, which the image does not use. */
    private double scale(NoiseRecord entry, double imagingDwellUs) {
        double dwellUs = entry.readout().dwellUs();
        double ratio = dwellUs / imagingDwellUs;
        double bandwidth = entry.source.header().noiseBandwidth();
        if (bandwidth < 1) {
            notes.interpret("The noise variance was divided by the receiver's relative noise bandwidth, "
                    + Notes.number(bandwidth) + ".");
        }
        if (!Double.isFinite(ratio) || ratio < 1e-3 || ratio > 1e3) {
            notes.interpret("A dwell time is not stated, so the noise records were taken to have the scan's.");
            return 1 / bandwidth;
        } else if (Math.abs(ratio - 1) > 1e-6) {
            notes.interpret("The noise was scaled from its dwell time of " + Notes.number(dwellUs) + " µs to the "
                    + "scan's " + Notes.number(imagingDwellUs) + " µs.");
        }
        return ratio / bandwidth;
    }

    /** Adds to the lower triangle. */
    private static void accumulate(NoiseRecord entry, double scale, double[] sums) {
        float[] samples = entry.source.samples(entry.record);
        SampleLayout readout = entry.readout();
        int coils = entry.channels.length;
        for (int row = 0; row < coils; row++) {
            int a = 2 * (entry.channels[row] * readout.samples() + readout.discardPre());
            for (int column = 0; column <= row; column++) {
                int b = 2 * (entry.channels[column] * readout.samples() + readout.discardPre());
                double real = 0;
                double imaginary = 0;
                for (int i = 0; i < 2 * readout.kept(); i += 2) {
                    real += (double) samples[a + i] * samples[b + i] + (double) samples[a + i + 1] * samples[b + i + 1];
                    imaginary +=
                            (double) samples[a + i + 1] * samples[b + i] - (double) samples[a + i] * samples[b + i + 1];
                }
                sums[2 * (row * coils + column)] += scale * real;
                sums[2 * (row * coils + column) + 1] += scale * imaginary;
            }
        }
    }
}
