package org.relaxmap.simulation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Sampling;
import org.relaxmap.numerics.Shape;

/** K-space whose contrasts are acquired when they are first read. */
final class SimulatedKSpace implements KSpace {
    private final Shape shape;
    private final int coils;
    private final List<Sampling> samplings;
    private final List<int[]> lines;
    private final IntFunction<float[][]> acquire;
    private final @Nullable Timetable timetable;
    private final boolean keepAll;
    private final Map<Integer, float[][]> acquired = new HashMap<>();

    /** Unless {@code keepAll}, only the latest contrast stays in memory, which suits a reader that goes in order. */
    SimulatedKSpace(
            Shape shape,
            int coils,
            List<Sampling> samplings,
            IntFunction<float[][]> acquire,
            @Nullable Timetable timetable,
            boolean keepAll) {
        this.shape = shape;
        this.coils = coils;
        this.samplings = samplings;
        this.acquire = acquire;
        this.timetable = timetable;
        this.keepAll = keepAll;
        lines = samplings.stream().map(Sampling::lines).toList();
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int coils() {
        return coils;
    }

    @Override
    public List<Sampling> samplings() {
        return samplings;
    }

    @Override
    public void read(int contrast, int ky, int kz, float[] samples) {
        int index = indexOf(contrast, ky, kz);
        if (index < 0) {
            Arrays.fill(samples, 0);
        } else {
            float[] record = records(contrast)[index];
            System.arraycopy(record, 0, samples, 0, record.length);
        }
    }

    @Override
    public double timeSeconds(int contrast, int ky, int kz) {
        int index = indexOf(contrast, ky, kz);
        return timetable == null || index < 0 ? Double.NaN : timetable.echoSeconds(contrast, index);
    }

    private int indexOf(int contrast, int ky, int kz) {
        return Arrays.binarySearch(lines.get(contrast), ky * shape.nz() + kz);
    }

    private synchronized float[][] records(int contrast) {
        if (!keepAll && !acquired.containsKey(contrast)) {
            acquired.clear();
        }
        return acquired.computeIfAbsent(contrast, acquire::apply);
    }
}
