package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static jdk.incubator.vector.VectorOperators.I2F;
import static jdk.incubator.vector.VectorOperators.LSHL;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.I;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES_1;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES_2;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES_4;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES_8;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_1;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_2;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_4;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_8;
import static org.relaxmap.numerics.transform.LaneFft.POINT;
import static org.relaxmap.numerics.transform.LaneFft.centred;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import org.jspecify.annotations.Nullable;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.ComplexMatrix;

/**
 * The encoding operator with a coil in each lane, or in two with {@link VectorPairs}. Rows outside the support are skipped. Each column is then transformed,
 * sampled and transformed back while it is in the first-level cache, its last factor at the sampled points only.
 */
final class VectorEncoder implements PlaneEncoder {
    private static final int LINE = Aligned.START;

    private final int ny;
    private final int nz;
    private final int voxelsInVector;
    private final int coilsInVector;

    /** The points of a row. */
    private final int columns;

    private final @Nullable VectorPairs pairs;
    private final float scale;
    private final PrimeDft leaf;
    private final int leafLength;
    private final LaneFft rowForward;
    private final LaneFft rowBack;
    private final LaneFft columnForward;
    private final LaneFft columnBack;

    /** One line (a row or a column), that column's samples, a row of zeros, a row to discard, then the plane's rows. */
    private final float[] work;

    private final int columnSamples;
    private final int zeros;
    private final int rowStride;

    /** For each point of the column's transforms, its y; and where that row is read and written. */
    private final int[] yOf;

    private final int[] sources;
    private final int[] targets;

    /** For each y, the first of the coils' rows that appears there, or -1. */
    private final int[] firstRow;

    /** The plane that those tables are for. All contrasts of one are encoded in turn. */
    private @Nullable CoilPlane routed;

    VectorEncoder(int ny, int nz) {
        this.ny = ny;
        this.nz = nz;
        voxelsInVector = CoilPlane.voxelsInVector(LANES, nz);
        coilsInVector = LANES / voxelsInVector;
        columns = nz / voxelsInVector;
        pairs = voxelsInVector == 2 ? new VectorPairs(nz) : null;
        scale = (float) (1 / Math.sqrt((double) ny * nz) / CoilPlane.UNIT);
        int leafSize = FftPlan.leaf(ny);
        int leaves = ny / leafSize;
        leaf = new PrimeDft(leafSize);
        leafLength = leafSize * POINT;
        columnSamples = LINE + Math.max(ny, columns) * POINT;
        zeros = columnSamples + (ny + 3) * POINT;
        // An odd number of points, so that a column does not fall into one cache set.
        rowStride = (columns | 1) * POINT;
        work = Aligned.floats(rowAt(ny));
        rowForward = LaneFft.outward(columns, centred(columns, 1, LINE)).route(centred(columns, 1, 0));
        rowBack = LaneFft.inward(columns, centred(columns, -1, LINE)).route(centred(columns, 1, 0));
        yOf = table(ny, i -> (i / leaves * leaves + i % leaves * leafSize + ny / 2) % ny);
        IntUnaryOperator inLeaf = i -> LINE + PrimeDft.position(i / leaves, leafSize) * POINT;
        columnForward = LaneFft.inward(leaves, table(ny, i -> i % leaves * leafLength + inLeaf.applyAsInt(i)));
        columnBack =
                LaneFft.outward(leaves, table(ny, i -> Math.floorMod(-i, leaves) * leafLength + inLeaf.applyAsInt(i)));
        sources = new int[ny];
        targets = new int[ny];
        firstRow = new int[ny];
    }

    private static int[] table(int length, IntUnaryOperator entry) {
        return IntStream.range(0, length).map(entry).toArray();
    }

    private int rowAt(int y) {
        return zeros + (y + 2) * rowStride;
    }

    /** Keeps callers from linking this class where the Vector API is absent. */
    static PlaneEncoder create(int ny, int nz) {
        return new VectorEncoder(ny, nz);
    }

    @Override
    public void forward(CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexMatrix samples) {
        routeColumns(coils);
        for (int coil = coils.firstUsed; coil < coils.endUsed; coil += coilsInVector) {
            transformRows(coils, coil, image, at);
            for (int z = 0; z < columns; z++) {
                sampleColumn(lines, z);
                exchange(lines, z, samples, coil, true);
            }
        }
    }

    @Override
    public void addAdjoint(CoilPlane coils, LineTable lines, ComplexMatrix samples, ComplexArray image, int at) {
        routeColumns(coils);
        for (int coil = coils.firstUsed; coil < coils.endUsed && coils.points() > 0; coil += coilsInVector) {
            for (int z = 0; z < columns; z++) {
                exchange(lines, z, samples, coil, false);
                restoreColumn(lines, z);
            }
            restoreRows(coils, coil, image, at);
        }
    }

    @Override
    public void addNormal(
            CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexArray result, int resultAt) {
        routeColumns(coils);
        for (int coil = coils.firstUsed; coil < coils.endUsed && coils.points() > 0; coil += coilsInVector) {
            transformRows(coils, coil, image, at);
            for (int z = 0; z < columns; z++) {
                sampleColumn(lines, z);
                restoreColumn(lines, z);
            }
            restoreRows(coils, coil, result, resultAt);
        }
    }

    /** Copies the lines of a column between its points and the samples. */
    private void exchange(LineTable lines, int column, ComplexMatrix samples, int coil, boolean toSamples) {
        int first = lines.firstOfColumn[column];
        for (int voxel = 0; voxel < voxelsInVector; voxel++) {
            int[] line = lines.line[voxel];
            int point = columnSamples + voxel * coilsInVector;
            for (int i = first; i < lines.firstOfColumn[column + 1]; i++, point += POINT) {
                if (line[i] >= 0 && toSamples) {
                    copyCoils(work, point, LANES, samples.data(), samples.index(line[i], coil), samples.toImaginary());
                } else if (line[i] >= 0) {
                    copyCoils(samples.data(), samples.index(line[i], coil), samples.toImaginary(), work, point, LANES);
                }
            }
        }
    }

    /** Each side's imaginary parts lie so far after its real parts. */
    private void copyCoils(float[] source, int from, int sourceGap, float[] target, int to, int targetGap) {
        if (pairs != null) {
            fromArray(VectorPairs.HALF, source, from).intoArray(target, to);
            fromArray(VectorPairs.HALF, source, from + sourceGap).intoArray(target, to + targetGap);
        } else {
            fromArray(F, source, from).intoArray(target, to);
            fromArray(F, source, from + sourceGap).intoArray(target, to + targetGap);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void routeColumns(CoilPlane coils) {
        if (coils == routed) {
            return;
        }
        routed = coils;
        Arrays.fill(firstRow, -1);
        for (int row = coils.rows() - 1; row >= 0; row--) {
            if (coils.sees(row)) {
                firstRow[coils.foldedRow(row, ny)] = row;
            }
        }
        for (int i = 0; i < ny; i++) {
            int y = yOf[i];
            boolean seen = firstRow[y] >= 0;
            sources[i] = seen ? rowAt(y) : zeros;
            targets[i] = seen ? rowAt(y) : zeros + rowStride;
        }
        columnForward.route(sources);
        columnBack.route(targets);
    }

    private void transformRows(CoilPlane coils, int firstCoil, ComplexArray image, int at) {
        int spare = zeros + rowStride;
        for (int row = 0; row < coils.rows(); row++) {
            if (coils.sees(row)) {
                int y = coils.foldedRow(row, ny);
                expand(coils, row, firstCoil, image, at + row * nz);
                rowForward.run(work, row == firstRow[y] ? rowAt(y) : spare);
                if (row != firstRow[y]) {
                    addRow(spare, rowAt(y));
                }
            }
        }
    }

    private void addRow(int from, int to) {
        for (int i = 0; i < columns * POINT; i += LANES) {
            fromArray(F, work, to + i).add(fromArray(F, work, from + i)).intoArray(work, to + i);
        }
    }

    private void restoreRows(CoilPlane coils, int firstCoil, ComplexArray image, int at) {
        // Backwards, to start with the rows whose sensitivities are likeliest still to be cached.
        for (int row = coils.rows() - 1; row >= 0; row--) {
            if (coils.sees(row)) {
                rowBack.run(work, rowAt(coils.foldedRow(row, ny)));
                combine(coils, row, firstCoil, image, at + row * nz);
            }
        }
    }

    /** Multiplies a row of the image by each coil. */
    private void expand(CoilPlane coils, int y, int firstCoil, ComplexArray image, int at) {
        int[] packed = coils.packed;
        float[] imageRe = image.re();
        float[] imageIm = image.im();
        float[] line = work;
        FloatVector unit = broadcast(F, scale);
        int step = voxelsInVector;
        int start = coils.storedStart(y);
        int from = coils.index(y, start, firstCoil);
        int to = LINE + (start >> (step - 1)) * POINT;
        clear(LINE, to);
        for (int z = at + start, end = at + coils.storedEnd(y); z < end; z += step, from += LANES, to += POINT) {
            IntVector both = IntVector.fromArray(I, packed, from);
            FloatVector coilRe = (FloatVector) both.lanewise(LSHL, 16).convert(I2F, 0);
            FloatVector coilIm = (FloatVector) both.convert(I2F, 0);
            FloatVector re = broadcast(F, imageRe[z]);
            FloatVector im = broadcast(F, imageIm[z]);
            if (LANES > 8) {
                re = re.blend(broadcast(F, imageRe[z + step - 1]), LANES_8);
                im = im.blend(broadcast(F, imageIm[z + step - 1]), LANES_8);
            }
            re = re.mul(unit);
            im = im.mul(unit);
            re.mul(coilRe).sub(im.mul(coilIm)).intoArray(line, to);
            re.fma(coilIm, im.mul(coilRe)).intoArray(line, to + LANES);
        }
        clear(to, LINE + columns * POINT);
    }

    private void clear(int from, int to) {
        for (int at = from; at < to; at += POINT) {
            zero(F).intoArray(work, at);
            zero(F).intoArray(work, at + LANES);
        }
    }

    /** The adjoint of {@link #expand}. */
    private void combine(CoilPlane coils, int y, int firstCoil, ComplexArray image, int at) {
        int start = coils.storedStart(y);
        int count = coils.storedEnd(y) - start;
        int points = count >> (voxelsInVector - 1);
        weigh(coils.packed, coils.index(y, start, firstCoil), LINE + (start >> (voxelsInVector - 1)) * POINT, points);
        points = halve((points + 1) / 2, SWAP_2, LANES_2);
        if (LANES > 4) {
            points = halve(points, SWAP_4, LANES_4);
        }
        if (pairs != null) {
            VectorPairs.interleave(work, LINE, points);
        } else if (LANES > 8) {
            halve(points, SWAP_8, LANES_8);
        }
        addSums(LINE, image.re(), at + start, count);
        addSums(LINE + LANES, image.im(), at + start, count);
    }

    /**
     * Multiplies each point by its conjugate coils, and merges each pair of them as {@link #halve} does, at the line's
     * start. An odd last point is paired with itself.
     */
    private void weigh(int[] packed, int from, int first, int count) {
        float[] line = work;
        for (int i = 0; i < count; i += 2) {
            int j = Math.min(i + 1, count - 1);
            IntVector both = IntVector.fromArray(I, packed, from + i * LANES);
            FloatVector coilRe = (FloatVector) both.lanewise(LSHL, 16).convert(I2F, 0);
            FloatVector coilIm = (FloatVector) both.convert(I2F, 0);
            FloatVector re = fromArray(F, line, first + i * POINT);
            FloatVector im = fromArray(F, line, first + i * POINT + LANES);
            FloatVector re0 = re.fma(coilRe, im.mul(coilIm));
            FloatVector im0 = im.mul(coilRe).sub(re.mul(coilIm));
            both = IntVector.fromArray(I, packed, from + j * LANES);
            coilRe = (FloatVector) both.lanewise(LSHL, 16).convert(I2F, 0);
            coilIm = (FloatVector) both.convert(I2F, 0);
            re = fromArray(F, line, first + j * POINT);
            im = fromArray(F, line, first + j * POINT + LANES);
            FloatVector re1 = re.fma(coilRe, im.mul(coilIm));
            FloatVector im1 = im.mul(coilRe).sub(re.mul(coilIm));
            int to = LINE + i * LANES;
            re0.blend(re1, LANES_1)
                    .add(re1.blend(re0, LANES_1).rearrange(SWAP_1))
                    .intoArray(line, to);
            im0.blend(im1, LANES_1)
                    .add(im1.blend(im0, LANES_1).rearrange(SWAP_1))
                    .intoArray(line, to + LANES);
        }
    }

    /** Merges each pair of points by adding swapped lanes: the first's sums fill the lanes outside the mask. */
    private int halve(int points, VectorShuffle<Float> swap, VectorMask<Float> second) {
        float[] line = work;
        int pairs = (points + 1) / 2;
        for (int i = 0; i < pairs; i++) {
            FloatVector re0 = fromArray(F, line, LINE + 2 * i * POINT);
            FloatVector im0 = fromArray(F, line, LINE + 2 * i * POINT + LANES);
            FloatVector re1 = fromArray(F, line, LINE + (2 * i + 1) * POINT);
            FloatVector im1 = fromArray(F, line, LINE + (2 * i + 1) * POINT + LANES);
            re0.blend(re1, second).add(re1.blend(re0, second).rearrange(swap)).intoArray(line, LINE + i * POINT);
            im0.blend(im1, second)
                    .add(im1.blend(im0, second).rearrange(swap))
                    .intoArray(line, LINE + i * POINT + LANES);
        }
        return pairs;
    }

    /** Adds one part of the merged points, whose lanes are the row's voxels in order. */
    private void addSums(int from, float[] part, int to, int count) {
        int whole = F.loopBound(count);
        for (int i = 0; i < whole; i += LANES) {
            fromArray(F, work, from + 2 * i)
                    .mul(scale)
                    .add(fromArray(F, part, to + i))
                    .intoArray(part, to + i);
        }
        for (int i = whole; i < count; i++) {
            part[to + i] += scale * work[from + whole + i];
        }
    }

    private void sampleColumn(LineTable lines, int z) {
        int first = lines.firstOfColumn[z];
        int end = lines.firstOfColumn[z + 1];
        if (first < end) {
            columnForward.run(work, z * POINT);
        }
        if (leafLength == POINT) {
            copyPoints(lines.leafStart, first, end, true);
        } else {
            evaluateLeaves(lines, first, end);
        }
        if (pairs != null) {
            pairs.join(work, columnSamples, z, end - first);
        }
    }

    private void evaluateLeaves(LineTable lines, int first, int end) {
        for (int i = first, next; i < end; i = next) {
            next = lines.endOfLeaf[i];
            int base = LINE + lines.leafStart[i] * POINT;
            leaf.fold(work, base);
            for (int k = i; k < next; k += 2) {
                int second = lines.leafFrequency[Math.min(k + 1, next - 1)];
                leaf.evaluate(work, base, lines.leafFrequency[k], second, columnSamples + (k - first) * POINT);
            }
        }
    }

    private void restoreColumn(LineTable lines, int z) {
        int first = lines.firstOfColumn[z];
        int end = lines.firstOfColumn[z + 1];
        if (first == end) {
            for (int row : targets) {
                clear(row + z * POINT, row + (z + 1) * POINT);
            }
            return;
        }
        if (pairs != null) {
            pairs.part(work, columnSamples, z, lines);
        }
        if (leafLength == POINT) {
            clear(LINE, LINE + ny * POINT);
            copyPoints(lines.leafStart, first, end, false);
        } else {
            synthesiseLeaves(lines, first, end);
        }
        columnBack.run(work, z * POINT);
    }

    /** Without a leaf, the samples are points of the transformed column. */
    private void copyPoints(int[] points, int first, int end, boolean toSamples) {
        float[] data = work;
        for (int i = first; i < end; i++) {
            int point = LINE + points[i] * POINT;
            int sample = columnSamples + (i - first) * POINT;
            int from = toSamples ? point : sample;
            int to = toSamples ? sample : point;
            fromArray(F, data, from).intoArray(data, to);
            fromArray(F, data, from + LANES).intoArray(data, to + LANES);
        }
    }

    private void synthesiseLeaves(LineTable lines, int first, int end) {
        int filled = LINE;
        for (int i = first, next; i < end; i = next) {
            next = lines.endOfLeaf[i];
            int base = LINE + lines.leafStart[i] * POINT;
            clear(filled, base);
            leaf.synthesise(work, base, lines.leafFrequency, i, next, columnSamples + (i - first) * POINT);
            filled = base + leafLength;
        }
        clear(filled, LINE + ny * POINT);
    }
}
