package org.relaxmap.formats.twix;

import java.util.HashMap;
import java.util.Map;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.numerics.Energy;

/**
 * Finds the centre of an asymmetric echo that was read in reverse. The open readers disagree on whether a record counts
 * it before or after the samples are turned, so the samples decide: the central line has its peak there.
 */
final class ReversedCentre {
    /** A product sequence has one or two. Each costs a pass over the headers. */
    private static final int MAX_SHAPES = 8;

    private final Section section;
    private final Budget budget;
    private final Map<EchoShape, Integer> found = new HashMap<>();

    private record EchoShape(int samples, int centre) {
        static EchoShape of(RecordCursor record) {
            return new EchoShape(record.samples(), record.centreSample());
        }
    }

    ReversedCentre(Section section, Budget budget) {
        this.section = section;
        this.budget = budget;
    }

    /** Counted in the order in which the samples are stored. */
    int of(RecordCursor record) {
        var shape = EchoShape.of(record);
        boolean asymmetric = shape.centre > 0 && shape.centre < shape.samples && shape.centre != shape.samples / 2;
        return asymmetric ? found.computeIfAbsent(shape, this::measure) : shape.centre;
    }

    private int measure(EchoShape shape) {
        if (found.size() == MAX_SHAPES) {
            throw Section.damaged("its reversed read-outs have more than " + MAX_SHAPES + " different centres");
        }
        var record = new RecordCursor(section, budget::step);
        long nearestAt = 0;
        int channels = 0;
        int nearest = Integer.MAX_VALUE;
        while (nearest > 0 && record.next()) {
            int distance = Math.abs(record.counter(Counter.KSPACE_ENCODING_STEP_1) - record.counter(Counter.USER5))
                    + Math.abs(record.counter(Counter.KSPACE_ENCODING_STEP_2) - record.counter(Counter.USER6));
            if (distance < nearest
                    && record.has(RecordCursor.REVERSED)
                    && record.role() != RecordRole.NOISE
                    && EchoShape.of(record).equals(shape)) {
                nearest = distance;
                nearestAt = record.samplesAt();
                channels = record.channels();
            }
        }
        int peak = peak(nearestAt, channels, shape.samples);
        int turned = shape.samples - shape.centre;
        return Math.abs(peak - turned) < Math.abs(peak - shape.centre) ? turned : shape.centre;
    }

    private int peak(long offset, int channels, int length) {
        Limit.SAMPLES.check(length);
        Limit.COILS.check(channels);
        float[] samples = new float[2 * channels * length];
        section.file().readRows(offset, channels, 2 * length, section.generation().channelHeaderBytes, samples);
        double[] energy = Energy.addByPosition(samples, new double[length]);
        int peak = 0;
        for (int i = 1; i < length; i++) {
            peak = energy[i] > energy[peak] ? i : peak;
        }
        return peak;
    }
}
