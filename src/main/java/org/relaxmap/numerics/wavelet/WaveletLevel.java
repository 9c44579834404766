package org.relaxmap.numerics.wavelet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.kernel.RowFilter;
import org.relaxmap.numerics.kernel.Runs;
import org.relaxmap.numerics.kernel.Taps;

/**
 * One level of a {@link Wavelet}. Each plane is transformed along y and z into a slot, where it waits for the filters
 * along x. Those write over planes that are still in the cache, so the array crosses the memory bus once.
 */
final class WaveletLevel {
    private static final int UNREAD = -1;
    private static final int RELEASED = -2;

    private final Kernels kernels;
    private final Wavelet.Band lattice;
    private final Shape size;
    private final WaveletAxis alongZ;
    private final Direction analysis;
    private final Direction synthesis;

    /**
     * @param lastUse for each plane, the last output that reads it
     * @param slotRows for each plane, the rows that its slot is to hold
     * @param outputRows for each plane, the rows that the result fills
     */
    private record Direction(
            boolean forward,
            Taps[] alongX,
            RowFilter alongY,
            int[] lastUse,
            List<RowSpan> slotRows,
            List<RowSpan> outputRows) {}

    /** For one thread, and every level of a box. */
    static final class Space {
        private final float[] slots;
        private final float[] rows;
        private final float[] streams;

        /** For each plane, where its slot starts. */
        private final int[] slotOf;

        /** A stack, so that the slot which is used next is the likeliest to be cached. */
        private final int[] free;

        private int freeCount;

        Space(Shape box, int taps) {
            // The two filters of a pair span at most twice their length, and as many planes wait for the wrap-around.
            free = new int[Math.min(box.nx(), 4 * taps)];
            Arrays.setAll(free, slot -> Aligned.START + slot * box.planeSize());
            freeCount = free.length;
            slots = Aligned.floats(free.length * box.planeSize());
            rows = Aligned.floats(box.planeSize());
            streams = new float[box.ny() * WaveletAxis.scratchLength(box.nz(), taps)];
            slotOf = new int[box.nx()];
        }
    }

    /** Splits the lattice. Bit a of {@code shifts} moves the signal by one sample along axis a. */
    WaveletLevel(Kernels kernels, Wavelet.Band lattice, double[] lowPass, int shifts) {
        this.kernels = kernels;
        this.lattice = lattice;
        size = lattice.size();
        var alongX = new WaveletAxis(size.nx(), lowPass, shifts & 1);
        var alongY = new WaveletAxis(size.ny(), lowPass, (shifts >> 1) & 1);
        alongZ = new WaveletAxis(size.nz(), lowPass, (shifts >> 2) & 1);
        Taps[] forwardX = alongX.matrix(false);
        Taps[] forwardY = alongY.matrix(false);
        List<RowSpan> filled = lattice.filled();
        List<RowSpan> spread = filled.stream()
                .map(rows -> RowSpan.around(size.ny(), y -> rows.contains(y) || forwardY[y].reads(rows)))
                .toList();
        analysis = direction(true, forwardX, forwardY, spread, gathered(forwardX, spread));
        synthesis = direction(false, alongX.matrix(true), alongY.matrix(true), gathered(forwardX, filled), filled);
    }

    private Direction direction(
            boolean forward, Taps[] alongX, Taps[] alongY, List<RowSpan> slotRows, List<RowSpan> outputRows) {
        int[] lastUse = new int[size.nx()];
        for (int x = 0; x < size.nx(); x++) {
            for (int input : alongX[x].offsets()) {
                lastUse[input] = x;
            }
        }
        return new Direction(
                forward, alongX, new RowFilter(alongY, 2, lattice.rowStride()), lastUse, slotRows, outputRows);
    }

    /** For each plane, its own rows with those of the planes that its filter reads. */
    private static List<RowSpan> gathered(Taps[] alongX, List<RowSpan> rows) {
        return IntStream.range(0, alongX.length)
                .mapToObj(x ->
                        Arrays.stream(alongX[x].offsets()).mapToObj(rows::get).reduce(rows.get(x), RowSpan::with))
                .toList();
    }

    /** Bits 2, 1 and 0 of {@code kind} choose the details along x, y and z. */
    Wavelet.Band band(int kind) {
        int x = kind >> 2;
        int y = (kind >> 1) & 1;
        int z = kind & 1;
        var half = new Shape((size.nx() + 1 - x) / 2, (size.ny() + 1 - y) / 2, (size.nz() + 1 - z) / 2);
        List<RowSpan> filled = IntStream.range(0, half.nx())
                .mapToObj(plane -> analysis.outputRows.get(2 * plane + x))
                .map(rows -> new RowSpan((rows.first() + 1 - y) / 2, (rows.end() + 1 - y) / 2))
                .toList();
        int first = lattice.index(x, y, z * (size.nz() - half.nz()));
        return new Wavelet.Band(
                lattice.level() + 1, first, 2 * lattice.planeStride(), 2 * lattice.rowStride(), half, filled);
    }

    void forward(float[] values, Space space) {
        apply(analysis, values, space);
    }

    void inverse(float[] values, Space space) {
        apply(synthesis, values, space);
    }

    private void apply(Direction direction, float[] values, Space space) {
        Arrays.fill(space.slotOf, UNREAD);
        for (int x = 0; x < size.nx(); x++) {
            // The plane itself is about to be overwritten, whether or not this filter reads it.
            read(direction, values, x, space);
            int[] inputs = direction.alongX[x].offsets();
            int[] slots = new int[inputs.length];
            for (int t = 0; t < inputs.length; t++) {
                slots[t] = read(direction, values, inputs[t], space);
            }
            write(direction.outputRows.get(x), new Taps(slots, direction.alongX[x].weights()), values, x, space);
            for (int input : inputs) {
                if (direction.lastUse[input] == x && space.slotOf[input] != RELEASED) {
                    space.free[space.freeCount++] = space.slotOf[input];
                    space.slotOf[input] = RELEASED;
                }
            }
        }
    }

    /** Transforms plane x into a slot unless it has had one, and returns where that starts. */
    private int read(Direction direction, float[] values, int x, Space space) {
        if (space.slotOf[x] != UNREAD) {
            return space.slotOf[x];
        }
        int slot = space.free[--space.freeCount];
        space.slotOf[x] = slot;
        RowSpan rows = direction.slotRows.get(x);
        int nz = size.nz();
        direction.alongY.apply(kernels, values, lattice.index(x, 0, 0), rows, nz, space.rows, Aligned.START, nz);
        int to = slot + rows.first() * nz;
        if (direction.forward) {
            alongZ.forwardRows(kernels, space.rows, Aligned.START, rows.count(), space.slots, to, space.streams);
            Arrays.fill(space.slots, slot, to, 0);
            Arrays.fill(space.slots, slot + rows.end() * nz, slot + size.planeSize(), 0);
        } else {
            alongZ.inverseRows(kernels, space.rows, Aligned.START, rows.count(), space.slots, to, space.streams);
        }
        return slot;
    }

    /** Also clears any other rows that coefficients fill. */
    private void write(RowSpan rows, Taps slots, float[] values, int x, Space space) {
        var runs = new Runs(rows.count(), size.nz(), size.nz(), lattice.rowStride());
        kernels.filter(space.slots, rows.first() * size.nz(), slots, values, lattice.index(x, rows.first(), 0), runs);
        RowSpan widest = analysis.outputRows.get(x);
        for (int y = widest.first(); y < widest.end(); y++) {
            if (!rows.contains(y)) {
                Arrays.fill(values, lattice.index(x, y, 0), lattice.index(x, y, size.nz()), 0);
            }
        }
    }
}
