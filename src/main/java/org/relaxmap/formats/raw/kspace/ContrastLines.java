package org.relaxmap.formats.raw.kspace;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.mri.Sampling;

/**
 * The records of one contrast in one slab or slice, by line.
 *
 * @param lines {@code ky * nz + kz} of each record, ascending; a line that was acquired again appears again
 */
public record ContrastLines(RecordReader reader, int[] lines, int[] records) {
    /** Records off the grid are left out. Only a separate calibration scan can have any. */
    public static ContrastLines of(RecordReader reader, int[] records) {
        PhaseAxis ky = reader.grid().ky();
        PhaseAxis kz = reader.grid().kz();
        RecordTable.RecordColumn y = reader.source().records().column(ky.counter());
        RecordTable.RecordColumn z = reader.source().records().column(kz.counter());
        long[] sorted = Arrays.stream(records)
                .filter(r -> ky.holds(y.get(r)) && kz.holds(z.get(r)))
                .mapToLong(r -> ((long) ky.row(y.get(r)) * kz.size() + kz.row(z.get(r))) << Integer.SIZE | r)
                .toArray();
        Arrays.sort(sorted);
        return new ContrastLines(
                reader,
                Arrays.stream(sorted)
                        .mapToInt(key -> (int) (key >> Integer.SIZE))
                        .toArray(),
                Arrays.stream(sorted).mapToInt(key -> (int) key).toArray());
    }

    Sampling sampling() {
        var acquired = new BitSet();
        for (int line : lines) {
            acquired.set(line);
        }
        return new Sampling(reader.grid().ky().size(), reader.grid().kz().size(), acquired);
    }

    /** The place of the first record of this line or a later one. */
    int start(int line) {
        int low = 0;
        int high = lines.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (lines[middle] < line) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    int repeats(int line) {
        return start(line + 1) - start(line);
    }

    /** The samples as stored: neither checked nor conjugated. */
    public void read(int line, float[] samples) {
        reader.read(records, start(line), start(line + 1), samples);
    }

    /** One record of a line, however many it has. */
    void readFirst(int line, float[] samples) {
        reader.read(records, start(line), start(line) + 1, samples);
    }

    /** The acquired lines up to so many rows from the centre, nearest first. */
    int[] central(int rows) {
        int ny = reader.grid().ky().size();
        int nz = reader.grid().kz().size();
        return IntStream.rangeClosed(Math.max(0, ny / 2 - rows), Math.min(ny - 1, ny / 2 + rows))
                .flatMap(ky -> IntStream.rangeClosed(Math.max(0, nz / 2 - rows), Math.min(nz - 1, nz / 2 + rows))
                        .map(kz -> ky * nz + kz))
                .filter(line -> repeats(line) > 0)
                .boxed()
                .sorted(Comparator.comparingInt(line -> Math.abs(line / nz - ny / 2) + Math.abs(line % nz - nz / 2)))
                .mapToInt(line -> line)
                .toArray();
    }

    /** So many of the acquired lines, the farthest from the centre first. */
    int[] outermost(int count) {
        int ny = reader.grid().ky().size();
        int nz = reader.grid().kz().size();
        return IntStream.range(0, lines.length)
                .filter(at -> at == 0 || lines[at] != lines[at - 1])
                .map(at -> lines[at])
                .mapToLong(line ->
                        (long) -(Math.abs(line / nz - ny / 2) + Math.abs(line % nz - nz / 2)) << Integer.SIZE | line)
                .sorted()
                .limit(count)
                .mapToInt(key -> (int) key)
                .toArray();
    }

    /** The time between samples; zero if not stated. */
    public double dwellUs() {
        return reader.source().records().layout(records[0]).dwellUs();
    }

    /** How much averaging has lowered the variance of the noise, in the mean over the lines. */
    public double noiseShare() {
        double sum = 0;
        int count = 0;
        for (int at = 0; at < lines.length; count++) {
            int first = at;
            while (at < lines.length && lines[at] == lines[first]) {
                at++;
            }
            sum += 1.0 / (at - first);
        }
        return sum / count;
    }
}
