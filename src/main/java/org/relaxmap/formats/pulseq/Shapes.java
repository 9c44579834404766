package org.relaxmap.formats.pulseq;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.relaxmap.formats.pulseq.SequenceText.Row;

/** The section [SHAPES], and the pulses' envelopes that are made of it. */
final class Shapes {
    /** For each id, the number of samples and then the stored values. */
    private final Map<Integer, List<Double>> stored = new HashMap<>();

    private final Map<List<Integer>, RfShape> envelopes = new HashMap<>();
    private List<Double> latest = new ArrayList<>();
    private long values;
    private long samples;

    void add(Row row) {
        SequenceLimit.SHAPE_SAMPLES.check(++values);
        switch (row.words().getFirst()) {
            case "shape_id" -> {
                latest = new ArrayList<>();
                stored.put(row.whole(1), latest);
            }
            case "num_samples" -> latest.add((double) row.whole(1));
            default -> latest.add(row.withColumns(1).number(0));
        }
    }

    /** @param time the shape that says when each sample is reached, in steps; 0 if they follow each other evenly */
    RfShape envelope(int magnitude, int phase, int time, double stepUs) {
        return envelopes.computeIfAbsent(List.of(magnitude, phase, time), _ -> {
            double[] magnitudes = unpacked(magnitude);
            double[] turns = unpacked(phase);
            double[] times = time == 0 ? magnitudes : unpacked(time);
            if (turns.length != magnitudes.length || times.length != magnitudes.length) {
                throw SequenceText.damaged("the shapes of a pulse differ in length");
            }
            return time == 0
                    ? new RfShape(magnitudes, turns, stepUs)
                    : new RfShape(resampled(magnitudes, times), resampled(turns, times), stepUs);
        });
    }

    /** A compressed shape holds the steps between samples, and a step that stands twice is followed by its repeats. */
    private double[] unpacked(int id) {
        List<Double> entry = stored.getOrDefault(id, List.of());
        if (entry.size() < 2 || entry.getFirst() < 1) {
            throw SequenceText.damaged("shape " + id + " is missing");
        }
        double[] shape = allocated(entry.getFirst());
        double[] packed =
                entry.stream().skip(1).mapToDouble(Double::doubleValue).toArray();
        if (packed.length == shape.length) {
            return packed;
        }
        int filled = 0;
        int at = 0;
        while (at < packed.length) {
            boolean repeats = at + 2 < packed.length && packed[at] == packed[at + 1];
            double count = repeats ? Math.rint(packed[at + 2]) + 2 : 1;
            if (count < 1 || filled + count > shape.length) {
                break;
            }
            Arrays.fill(shape, filled, filled + (int) count, packed[at]);
            filled += (int) count;
            at += repeats ? 3 : 1;
        }
        if (at < packed.length || filled < shape.length) {
            throw SequenceText.damaged("shape " + id + " does not have its stated " + shape.length + " samples");
        }
        for (int i = 1; i < shape.length; i++) {
            shape[i] += shape[i - 1];
        }
        return shape;
    }

    /** A block pulse is stored as its two ends. */
    private double[] resampled(double[] values, double[] times) {
        if (times.length < 2 || times[times.length - 1] < 1) {
            throw SequenceText.damaged("a pulse has no duration");
        }
        double[] even = allocated(times[times.length - 1]);
        int next = 1;
        for (int i = 0; i < even.length; i++) {
            while (next + 1 < times.length && times[next] < i + 0.5) {
                next++;
            }
            double share =
                    Math.clamp((i + 0.5 - times[next - 1]) / Math.max(1e-9, times[next] - times[next - 1]), 0, 1);
            even[i] = values[next - 1] + share * (values[next] - values[next - 1]);
        }
        return even;
    }

    private double[] allocated(double count) {
        samples += Math.round(count);
        SequenceLimit.SHAPE_SAMPLES.check(samples);
        return new double[(int) Math.round(count)];
    }
}
