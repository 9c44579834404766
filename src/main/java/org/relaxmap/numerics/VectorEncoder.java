package org.relaxmap.numerics;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.LaneFft.POINT;
import static org.relaxmap.numerics.VectorKernels.F;
import static org.relaxmap.numerics.VectorKernels.LANES;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;

/**
 * The encoding operator with a coil in each lane. Rows outside the support are skipped. Each column is then transformed,
 * sampled and transformed back while it is in the first-level cache, its last radix at the sampled points only.
 */
final class VectorEncoder implements PlaneEncoder {
    /** G1 starts a large array on a page, so this many floats after its 16-byte header, vectors fill cache lines. */
    private static final int ALIGNED = 12;

    private static final VectorMask<Float> ODD_LANES = VectorMask.fromLong(F, 0xAAAA);
    private static final VectorShuffle<Float> SWAP_1 = swap(1);
    private static final VectorShuffle<Float> SWAP_2 = swap(2);
    private static final VectorShuffle<Float> SWAP_4 = swap(4);
    private static final VectorShuffle<Float> SWAP_8 = swap(8);

    private final int ny;
    private final int nz;
    private final float scale;
    private final LaneFft alongZ;
    private final LaneFft alongY;
    private final PrimeDft leaf;
    private final int leafLength;

    /** The rows, then one column, then that column's samples, then a point that stays zero. */
    private final float[] work;

    private final int rowStride;
    private final int column;
    private final int columnSamples;
    private final int zeros;
    private final int[] rowInColumn;

    /** The {@code rowCount} rows that have support, which are packed together in the work space; then the others. */
    private final int[] rows;

    private int rowCount;

    VectorEncoder(int ny, int nz) {
        this.ny = ny;
        this.nz = nz;
        scale = (float) (1 / Math.sqrt((double) ny * nz));
        FftPlan plan = FftPlan.of(ny);
        List<Integer> radices = plan.radices();
        alongY = new LaneFft(ny, plan.leaf() == 1 ? radices : radices.subList(0, radices.size() - 1));
        alongZ = new LaneFft(nz, FftPlan.of(nz).radices());
        leaf = new PrimeDft(plan.leaf());
        leafLength = plan.leaf() * POINT;
        // An odd number of points, so that a column does not fall into one cache set.
        rowStride = (nz | 1) * POINT;
        column = ALIGNED + ny * rowStride;
        columnSamples = column + ny * POINT;
        zeros = columnSamples + ny * POINT;
        work = new float[zeros + POINT];
        rowInColumn = IntStream.range(0, ny)
                .map(y -> column + plan.uncentred(y) * POINT)
                .toArray();
        rows = new int[ny];
    }

    private static VectorShuffle<Float> swap(int distance) {
        return VectorShuffle.fromOp(F, lane -> (lane ^ distance) % LANES);
    }

    @Override
    public void forward(CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexMatrix samples) {
        findRows(coils);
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
        findRows(coils);
        for (int coil = 0; coil < coils.width() && rowCount > 0; coil += LANES) {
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
        findRows(coils);
        for (int coil = 0; coil < coils.width() && rowCount > 0; coil += LANES) {
            transformRows(coils, coil, image, at);
            for (int z = 0; z < nz; z++) {
                sampleColumn(lines, z);
                restoreColumn(lines, z);
            }
            restoreRows(coils, coil, result, resultAt);
        }
    }

    private void findRows(CoilPlane coils) {
        rowCount = 0;
        for (int y = 0, empty = ny; y < ny; y++) {
            rows[coils.end(y) > coils.start(y) ? rowCount++ : --empty] = y;
        }
    }

    private void transformRows(CoilPlane coils, int firstCoil, ComplexArray image, int at) {
        for (int r = 0; r < rowCount; r++) {
            int y = rows[r];
            int base = ALIGNED + r * rowStride;
            Arrays.fill(work, base, base + nz * POINT, 0);
            expand(coils.row(y), firstCoil, image, at + y * nz, coils.start(y), base);
            alongZ.forward(work, base);
        }
    }

    private void restoreRows(CoilPlane coils, int firstCoil, ComplexArray image, int at) {
        for (int r = 0; r < rowCount; r++) {
            int y = rows[r];
            int base = ALIGNED + r * rowStride;
            alongZ.adjoint(work, base);
            combine(coils.row(y), firstCoil, image, at + y * nz, coils.start(y), base);
        }
    }

    /** Multiplies a row of the image by each coil, and moves its centre to the origin. */
    private void expand(ComplexMatrix row, int firstCoil, ComplexArray image, int at, int start, int base) {
        float[] coil = row.data();
        float[] imageRe = image.re();
        float[] imageIm = image.im();
        int from = row.index(0, firstCoil);
        for (int z = start, end = start + row.rows(); z < end; z++, from += row.rowStride()) {
            FloatVector re = broadcast(F, scale * imageRe[at + z]);
            FloatVector im = broadcast(F, scale * imageIm[at + z]);
            FloatVector coilRe = fromArray(F, coil, from);
            FloatVector coilIm = fromArray(F, coil, from + row.toImaginary());
            int to = base + (z < nz / 2 ? z - nz / 2 + nz : z - nz / 2) * POINT;
            re.mul(coilRe).sub(im.mul(coilIm)).intoArray(work, to);
            re.fma(coilIm, im.mul(coilRe)).intoArray(work, to + LANES);
        }
    }

    /** The adjoint of {@link #expand}. Lanes are summed by a fixed tree, since reduceLanes promises no order. */
    private void combine(ComplexMatrix row, int firstCoil, ComplexArray image, int at, int start, int base) {
        float[] coil = row.data();
        float[] imageRe = image.re();
        float[] imageIm = image.im();
        int from = row.index(0, firstCoil);
        for (int z = start, end = start + row.rows(); z < end; z++, from += row.rowStride()) {
            int point = base + (z < nz / 2 ? z - nz / 2 + nz : z - nz / 2) * POINT;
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
        if (first == end) {
            return;
        }
        for (int r = 0; r < rowCount; r++) {
            copyPoint(ALIGNED + r * rowStride + z * POINT, rowInColumn[rows[r]]);
        }
        for (int r = rowCount; r < ny; r++) {
            copyPoint(zeros, rowInColumn[rows[r]]);
        }
        alongY.forward(work, column);
        for (int i = first; i < end; i++) {
            int base = column + lines.leafStart[i] * POINT;
            if (i == first || lines.leafStart[i] != lines.leafStart[i - 1]) {
                leaf.fold(work, base);
            }
            leaf.evaluate(work, base, lines.leafFrequency[i], columnSamples + (i - first) * POINT);
        }
    }

    private void restoreColumn(LineTable lines, int z) {
        int first = lines.firstOfColumn[z];
        int end = lines.firstOfColumn[z + 1];
        int filled = column;
        for (int i = first, next; i < end; i = next) {
            next = i + 1;
            while (next < end && lines.leafStart[next] == lines.leafStart[i]) {
                next++;
            }
            int base = column + lines.leafStart[i] * POINT;
            Arrays.fill(work, filled, base, 0);
            leaf.synthesise(work, base, lines.leafFrequency, i, next, columnSamples + (i - first) * POINT);
            filled = base + leafLength;
        }
        Arrays.fill(work, filled, columnSamples, 0);
        if (first < end) {
            alongY.adjoint(work, column);
        }
        for (int r = 0; r < rowCount; r++) {
            copyPoint(rowInColumn[rows[r]], ALIGNED + r * rowStride + z * POINT);
        }
    }

    private void copyPoint(int from, int to) {
        fromArray(F, work, from).intoArray(work, to);
        fromArray(F, work, from + LANES).intoArray(work, to + LANES);
    }
}
