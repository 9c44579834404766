package org.relaxmap.numerics.transform;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * The coil sensitivities of one read-out plane. Each row y has one run of z, its support, and is zero elsewhere.
 *
 * <p>There may be more rows than the field of view has, equally many on each side. What they see folds in.
 *
 * <p>No part of a sensitivity exceeds 1, so each is kept to 16 bits, far finer than it can be measured. An int holds the
 * real part in its low half and the imaginary part in its high half.
 */
public final class CoilPlane {
    /** The value of 1 in either half, once that is at the top of an int. */
    static final float UNIT = 0x7ffe0000;

    private static final int POOLED_PLANES = 32;

    private final int[] start;
    private final int[] end;

    /** For each row, how many voxels are stored before it. They include zeros where a run ends within a vector. */
    private final int[] storedBefore;

    private final int coils;
    private final int lanes;

    /** A vector holds so many neighbours along z, the first at a multiple of their number, each with so many coils. */
    private final int voxelsInVector;

    private final int coilsInVector;

    private final int points;

    /** The coils that an encoder uses: all, but in a view from {@link #only}. */
    final int firstUsed;

    final int endUsed;

    /** [vector of coils][point][lane], so that the encoder reads each vector's coils in one sweep. */
    final int[] packed;

    /** Where this plane's part of that array starts. */
    private final int offset;

    /** Zero sensitivities, to be filled in through {@link #set}, on z from {@code start[y]} up to {@code end[y]}. */
    public CoilPlane(int[] start, int[] end, int nz, int coils, Kernels kernels) {
        this(start, end, coils, kernels.lanes(), voxelsInVector(kernels.lanes(), nz));
    }

    private CoilPlane(int[] start, int[] end, int coils, int lanes, int voxelsInVector) {
        this.start = start.clone();
        this.end = end.clone();
        this.coils = coils;
        this.lanes = lanes;
        this.voxelsInVector = voxelsInVector;
        coilsInVector = lanes / voxelsInVector;
        firstUsed = 0;
        endUsed = coils;
        points = IntStream.range(0, start.length).map(y -> end[y] - start[y]).sum();
        storedBefore = new int[start.length + 1];
        for (int y = 0; y < start.length; y++) {
            storedBefore[y + 1] = storedBefore[y] + (sees(y) ? storedEnd(y) - storedStart(y) : 0);
        }
        // A plane that is too large for the caches is also large enough to be aligned.
        packed = new int[Aligned.START + storedInts()];
        offset = Aligned.START;
    }

    private CoilPlane(CoilPlane whole, int[] packed, int offset, int firstUsed, int endUsed) {
        start = whole.start;
        end = whole.end;
        points = whole.points;
        storedBefore = whole.storedBefore;
        coils = whole.coils;
        lanes = whole.lanes;
        voxelsInVector = whole.voxelsInVector;
        coilsInVector = whole.coilsInVector;
        this.packed = packed;
        this.offset = offset;
        this.firstUsed = firstUsed;
        this.endUsed = endUsed;
    }

    /** Two where there are {@link VectorPairs}, so that eight coils can be encoded apart from the rest. */
    static int voxelsInVector(int lanes, int nz) {
        return lanes > 8 && nz % 2 == 0 ? 2 : 1;
    }

    /** Any fewer coils take as long to encode. */
    public static int coilsInVector(Kernels kernels, int nz) {
        return kernels.lanes() / voxelsInVector(kernels.lanes(), nz);
    }

    /** A view in which an encoder uses these coils alone. They must begin and end where vectors, or all coils, do. */
    public CoilPlane only(int firstCoil, int endCoil) {
        return new CoilPlane(this, packed, offset, firstCoil, endCoil);
    }

    /** Copies that share a few large arrays. Java rounds the room of each array up, which may double a plane's. */
    public static List<CoilPlane> pooled(List<CoilPlane> planes) {
        List<CoilPlane> copies = new ArrayList<>();
        for (List<CoilPlane> group :
                planes.stream().gather(Gatherers.windowFixed(POOLED_PLANES)).toList()) {
            int[] pool = new int
                    [Aligned.START
                            + group.stream().mapToInt(CoilPlane::storedInts).sum()];
            int at = Aligned.START;
            for (CoilPlane plane : group) {
                System.arraycopy(plane.packed, plane.offset, pool, at, plane.storedInts());
                copies.add(new CoilPlane(plane, pool, at, plane.firstUsed, plane.endUsed));
                at += plane.storedInts();
            }
        }
        return copies;
    }

    /** This plane with {@code margin} more rows on each side, where it has the rows of {@code beyond} that fold in. */
    public CoilPlane unfolded(CoilPlane beyond, int margin) {
        int ny = rows();
        int[] wideStart = new int[ny + 2 * margin];
        int[] wideEnd = new int[wideStart.length];
        for (int y = 0; y < ny; y++) {
            wideStart[margin + y] = start[y];
            wideEnd[margin + y] = end[y];
            if (beyond.sees(y)) {
                wideStart[rowBeyond(y, ny, margin)] = beyond.start[y];
                wideEnd[rowBeyond(y, ny, margin)] = beyond.end[y];
            }
        }
        var wide = new CoilPlane(wideStart, wideEnd, coils, lanes, voxelsInVector);
        for (int y = 0; y < ny; y++) {
            copyRow(y, wide, margin + y);
            beyond.copyRow(y, wide, rowBeyond(y, ny, margin));
        }
        return wide;
    }

    /** The row of an {@link #unfolded} plane, beyond the farther edge of the field of view, that folds onto row y. */
    public static int rowBeyond(int y, int ny, int margin) {
        return margin + (y < ny / 2 ? y + ny : y - ny);
    }

    /** The least margin that holds this plane's rows when they lie beyond the field of view. */
    public int marginNeeded() {
        return IntStream.range(0, rows())
                .filter(this::sees)
                .map(y -> y < rows() / 2 ? y + 1 : rows() - y)
                .max()
                .orElse(0);
    }

    private void copyRow(int y, CoilPlane target, int row) {
        for (int coil = 0; sees(y) && coil < coils; coil += coilsInVector) {
            int z = storedStart(y);
            System.arraycopy(
                    packed,
                    index(y, z, coil),
                    target.packed,
                    target.index(row, z, coil),
                    (storedEnd(y) - z) * coilsInVector);
        }
    }

    public int rows() {
        return start.length;
    }

    /** Whether a row has any support. */
    public boolean sees(int y) {
        return end[y] > start[y];
    }

    /** The row of a field of view of {@code ny} rows in which a row of this plane appears. */
    int foldedRow(int row, int ny) {
        return Math.floorMod(row - (rows() - ny) / 2, ny);
    }

    /** The number of coils, padded with silent ones to whole vectors. */
    public static int width(int coils, Kernels kernels) {
        return Math.ceilDiv(coils, kernels.lanes()) * kernels.lanes();
    }

    public int width() {
        return Math.ceilDiv(coils, lanes) * lanes;
    }

    public int coils() {
        return coils;
    }

    public int start(int y) {
        return start[y];
    }

    public int end(int y) {
        return end[y];
    }

    int storedStart(int y) {
        return start[y] & -voxelsInVector;
    }

    int storedEnd(int y) {
        return (end[y] + voxelsInVector - 1) & -voxelsInVector;
    }

    private int storedInts() {
        return storedBefore[start.length] * Math.ceilDiv(coils, coilsInVector) * coilsInVector;
    }

    /** The size of the support. */
    public int points() {
        return points;
    }

    /** The largest sum of the used coils' squares. They are smooth, so every other row and column is enough. */
    public double largestPower() {
        double largest = 0;
        for (int y = 0; y < rows(); y += 2) {
            for (int z = start[y]; z < end[y]; z += 2) {
                double power = 0;
                for (int coil = firstUsed; coil < endUsed; coil++) {
                    power += re(y, z, coil) * re(y, z, coil) + im(y, z, coil) * im(y, z, coil);
                }
                largest = Math.max(largest, power);
            }
        }
        return largest;
    }

    /** Where {@link #packed} holds a coil at a point of the support. */
    int index(int y, int z, int coil) {
        int lane = coil & (coilsInVector - 1);
        return offset
                + (coil - lane) * storedBefore[start.length]
                + (storedBefore[y] + z - storedStart(y)) * coilsInVector
                + lane;
    }

    /** Sets the sensitivities at a point of the support to a column of {@code values}, scaled to at most 1. */
    public void set(int y, int z, ComplexMatrix values, int column, float scale) {
        float levels = scale * UNIT / 0x1p16f;
        for (int first = 0; first < coils; first += coilsInVector) {
            int at = index(y, z, first) - first;
            for (int coil = first; coil < Math.min(coils, first + coilsInVector); coil++) {
                int low = rounded(levels * values.re(coil, column)) & 0xffff;
                // The whole int is read as the imaginary part, so the high half allows for the low one.
                int high = rounded(levels * values.im(coil, column) - low * 0x1p-16f);
                packed[at + coil] = high << 16 | low;
            }
        }
    }

    /** Overwrites a whole matrix with row y: a row for each coil, and a column for each z. */
    public void copyRowTo(int y, ComplexMatrix values) {
        Arrays.fill(values.data(), 0);
        for (int coil = 0; coil < coils && sees(y); coil++) {
            for (int z = start[y], at = index(y, z, coil); z < end[y]; z++, at += coilsInVector) {
                values.data()[values.index(coil, z)] = (packed[at] << 16) / UNIT;
                values.data()[values.index(coil, z) + values.toImaginary()] = packed[at] / UNIT;
            }
        }
    }

    /** In the low 16 bits. A cast would check each value's range. */
    private static int rounded(float value) {
        return Float.floatToRawIntBits(value + 0x1.8p23f);
    }

    public float re(int y, int z, int coil) {
        return (packed[index(y, z, coil)] << 16) / UNIT;
    }

    public float im(int y, int z, int coil) {
        return packed[index(y, z, coil)] / UNIT;
    }
}
