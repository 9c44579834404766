package org.relaxmap.numerics;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.LaneFft.POINT;
import static org.relaxmap.numerics.VectorKernels.F;
import static org.relaxmap.numerics.VectorKernels.LANES;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * The encoding operator with a coil in each lane. Rows outside the support are skipped. Each column is then transformed,
 * sampled and transformed back while it is in the first-level cache, its last factor at the sampled points only.
 */
final class VectorEncoder implements PlaneEncoder {
    private static final int LINE = Aligned.START;

    private static final VectorMask<Float> ODD_LANES = VectorMask.fromLong(F, 0xAAAA);
    private static final VectorShuffle<Float> SWAP_1 = swap(1);
    private static final VectorShuffle<Float> SWAP_2 = swap(2);
    private static final VectorShuffle<Float> SWAP_4 = swap(4);
    private static final VectorShuffle<Float> SWAP_8 = swap(8);

    private final int ny;
    private final int nz;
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

    VectorEncoder(int ny, int nz) {
        this.ny = ny;
        this.nz = nz;
        scale = (float) (1 / Math.sqrt((double) ny * nz));
        int leafSize = FftPlan.leaf(ny);
        int leaves = ny / leafSize;
        leaf = new PrimeDft(leafSize);
        leafLength = leafSize * POINT;
        columnSamples = LINE + Math.max(ny, nz) * POINT;
        zeros = columnSamples + (ny + 1) * POINT;
        // An odd number of points, so that a column does not fall into one cache set.
        rowStride = (nz | 1) * POINT;
        work = Aligned.floats(rowAt(ny));
        rowForward = LaneFft.outward(nz, centred(nz, 1, LINE)).route(centred(nz, 1, 0));
        rowBack = LaneFft.inward(nz, centred(nz, -1, LINE)).route(centred(nz, 1, 0));
        yOf = table(ny, i -> (i / leaves * leaves + i % leaves * leafSize + ny / 2) % ny);
        columnForward = LaneFft.inward(leaves, table(ny, i -> LINE + i % leaves * leafLength + i / leaves * POINT));
        columnBack = LaneFft.outward(
                leaves, table(ny, i -> LINE + Math.floorMod(-i, leaves) * leafLength + i / leaves * POINT));
        sources = new int[ny];
        targets = new int[ny];
    }

    /** The points of a centred axis, from its origin onwards or backwards. */
    private static int[] centred(int n, int direction, int base) {
        return table(n, i -> base + Math.floorMod(n / 2 + direction * i, n) * POINT);
    }

    private static int[] table(int length, IntUnaryOperator entry) {
        return IntStream.range(0, length).map(entry).toArray();
    }

    private int rowAt(int y) {
        return zeros + (y + 2) * rowStride;
    }

    private static VectorShuffle<Float> swap(int distance) {
        return VectorShuffle.fromOp(F, lane -> (lane ^ distance) % LANES);
    }

    @Override
    public void forward(CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexMatrix samples) {
        routeColumns(coils);
        for (int coil = 0; coil < coils.width(); coil += LANES) {
            transformRows(coils, coil, image, at);
            for (int z = 0; z < nz; z++) {
                sampleColumn(lines, z);
                int from = columnSamples;
                for (int i = lines.firstOfColumn[z]; i < lines.firstOfColumn[z + 1]; i++, from += POINT) {
                    int to = samples.index(lines.line[i], coil);
                    System.arraycopy(work, from, samples.data(), to, LANES);
                    System.arraycopy(work, from + LANES, samples.data(), to + samples.toImaginary(), LANES);
                }
            }
        }
    }

    @Override
    public void addAdjoint(CoilPlane coils, LineTable lines, ComplexMatrix samples, ComplexArray image, int at) {
        routeColumns(coils);
        for (int coil = 0; coil < coils.width() && coils.points() > 0; coil += LANES) {
            for (int z = 0; z < nz; z++) {
                int to = columnSamples;
                for (int i = lines.firstOfColumn[z]; i < lines.firstOfColumn[z + 1]; i++, to += POINT) {
                    int from = samples.index(lines.line[i], coil);
                    System.arraycopy(samples.data(), from, work, to, LANES);
                    System.arraycopy(samples.data(), from + samples.toImaginary(), work, to + LANES, LANES);
                }
                restoreColumn(lines, z);
            }
            restoreRows(coils, coil, image, at);
        }
    }

    @Override
    public void addNormal(
            CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexArray result, int resultAt) {
        routeColumns(coils);
        for (int coil = 0; coil < coils.width() && coils.points() > 0; coil += LANES) {
            transformRows(coils, coil, image, at);
            for (int z = 0; z < nz; z++) {
                sampleColumn(lines, z);
                restoreColumn(lines, z);
            }
            restoreRows(coils, coil, result, resultAt);
        }
    }

    private void routeColumns(CoilPlane coils) {
        for (int i = 0; i < ny; i++) {
            int y = yOf[i];
            boolean seen = coils.end(y) > coils.start(y);
            sources[i] = seen ? rowAt(y) : zeros;
            targets[i] = seen ? rowAt(y) : zeros + rowStride;
        }
        columnForward.route(sources);
        columnBack.route(targets);
    }

    private void transformRows(CoilPlane coils, int firstCoil, ComplexArray image, int at) {
        for (int y = 0; y < ny; y++) {
            if (coils.end(y) > coils.start(y)) {
                Arrays.fill(work, LINE, LINE + coils.start(y) * POINT, 0);
                expand(coils.row(y), firstCoil, image, at + y * nz, coils.start(y));
                Arrays.fill(work, LINE + coils.end(y) * POINT, LINE + nz * POINT, 0);
                rowForward.run(work, rowAt(y));
            }
        }
    }

    private void restoreRows(CoilPlane coils, int firstCoil, ComplexArray image, int at) {
        // Backwards, to start with the rows whose sensitivities are likeliest still to be cached.
        for (int y = ny - 1; y >= 0; y--) {
            if (coils.end(y) > coils.start(y)) {
                rowBack.run(work, rowAt(y));
                combine(coils.row(y), firstCoil, image, at + y * nz, coils.start(y));
            }
        }
    }

    /** Multiplies a row of the image by each coil. */
    private void expand(ComplexMatrix row, int firstCoil, ComplexArray image, int at, int start) {
        float[] coil = row.data();
        float[] imageRe = image.re();
        float[] imageIm = image.im();
        int from = row.index(0, firstCoil);
        for (int z = start, end = start + row.rows(); z < end; z++, from += row.rowStride()) {
            FloatVector re = broadcast(F, scale * imageRe[at + z]);
            FloatVector im = broadcast(F, scale * imageIm[at + z]);
            FloatVector coilRe = fromArray(F, coil, from);
            FloatVector coilIm = fromArray(F, coil, from + row.toImaginary());
            int to = LINE + z * POINT;
            re.mul(coilRe).sub(im.mul(coilIm)).intoArray(work, to);
            re.fma(coilIm, im.mul(coilRe)).intoArray(work, to + LANES);
        }
    }

    /** The adjoint of {@link #expand}. Lanes are summed by a fixed tree, since reduceLanes promises no order. */
    private void combine(ComplexMatrix row, int firstCoil, ComplexArray image, int at, int start) {
        float[] coil = row.data();
        float[] imageRe = image.re();
        float[] imageIm = image.im();
        int from = row.index(0, firstCoil);
        for (int z = start, end = start + row.rows(); z < end; z++, from += row.rowStride()) {
            int point = LINE + z * POINT;
            FloatVector re = fromArray(F, work, point);
            FloatVector im = fromArray(F, work, point + LANES);
            FloatVector coilRe = fromArray(F, coil, from);
            FloatVector coilIm = fromArray(F, coil, from + row.toImaginary());
            FloatVector outRe = re.fma(coilRe, im.mul(coilIm));
            FloatVector outIm = im.mul(coilRe).sub(re.mul(coilIm));
            // Real sums gather in the even lanes and imaginary ones in the odd.
            FloatVector sum = outRe.blend(outIm, ODD_LANES)
                    .add(outIm.blend(outRe, ODD_LANES).rearrange(SWAP_1));
            sum = sum.add(sum.rearrange(SWAP_2));
            if (LANES > 4) {
                sum = sum.add(sum.rearrange(SWAP_4));
            }
            if (LANES > 8) {
                sum = sum.add(sum.rearrange(SWAP_8));
            }
            imageRe[at + z] += scale * sum.lane(0);
            imageIm[at + z] += scale * sum.lane(1);
        }
    }

    private void sampleColumn(LineTable lines, int z) {
        int first = lines.firstOfColumn[z];
        int end = lines.firstOfColumn[z + 1];
        if (first < end) {
            columnForward.run(work, z * POINT);
        }
        for (int i = first, next; i < end; i = next) {
            next = lines.endOfLeaf(i, end);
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
        int filled = LINE;
        for (int i = first, next; i < end; i = next) {
            next = lines.endOfLeaf(i, end);
            int base = LINE + lines.leafStart[i] * POINT;
            Arrays.fill(work, filled, base, 0);
            leaf.synthesise(work, base, lines.leafFrequency, i, next, columnSamples + (i - first) * POINT);
            filled = base + leafLength;
        }
        Arrays.fill(work, filled, LINE + ny * POINT, 0);
        columnBack.run(work, z * POINT);
    }
}
