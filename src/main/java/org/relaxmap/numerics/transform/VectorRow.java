package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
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

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.Aligned;

/** Takes a row of an image to the transform along z of what some coils see of it, and back. It works at the start of its encoder's array. */
final class VectorRow {
    private static final int LINE = Aligned.START;

    private final float[] work;
    private final float scale;

    /** Whether a vector holds {@link VectorPairs}. */
    private final boolean paired;

    private final int points;
    private final LaneFft forward;
    private final LaneFft back;

    /** It takes so many points of the array. The scale multiplies the coils' stored values. */
    VectorRow(int points, boolean paired, float scale, float[] work) {
        this.points = points;
        this.paired = paired;
        this.scale = scale;
        this.work = work;
        forward = LaneFft.outward(points, centred(points, 1, LINE)).route(centred(points, 1, 0));
        back = LaneFft.inward(points, centred(points, -1, LINE)).route(centred(points, 1, 0));
    }

    /** Takes row y, which starts at {@code at} of the image, to the points at {@code to}. */
    void transform(CoilPlane coils, int y, int firstCoil, ComplexArray image, int at, int to) {
        expand(coils, y, firstCoil, image, at);
        forward.run(work, to);
    }

    /** The adjoint of {@link #transform}, which adds to the image. */
    void restore(CoilPlane coils, int y, int firstCoil, ComplexArray image, int at, int from) {
        back.run(work, from);
        combine(coils, y, firstCoil, image, at);
    }

    private int pointsIn(int voxels) {
        return paired ? voxels >> 1 : voxels;
    }

    /** Multiplies a row of the image by each coil. */
    private void expand(CoilPlane coils, int y, int firstCoil, ComplexArray image, int at) {
        int[] packed = coils.packed;
        float[] imageRe = image.re();
        float[] imageIm = image.im();
        float[] line = work;
        FloatVector unit = broadcast(F, scale);
        int step = paired ? 2 : 1;
        int start = coils.storedStart(y);
        int from = coils.index(y, start, firstCoil);
        int to = LINE + pointsIn(start) * POINT;
        VectorColumn.clear(work, LINE, to);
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
        VectorColumn.clear(work, to, LINE + points * POINT);
    }

    /** The adjoint of {@link #expand}. */
    private void combine(CoilPlane coils, int y, int firstCoil, ComplexArray image, int at) {
        int start = coils.storedStart(y);
        int count = coils.storedEnd(y) - start;
        weigh(coils.packed, coils.index(y, start, firstCoil), LINE + pointsIn(start) * POINT, pointsIn(count));
        int merged = halve((pointsIn(count) + 1) / 2, SWAP_2, LANES_2);
        if (LANES > 4) {
            merged = halve(merged, SWAP_4, LANES_4);
        }
        if (paired) {
            VectorPairs.interleave(work, LINE, merged);
        } else if (LANES > 8) {
            halve(merged, SWAP_8, LANES_8);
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
    private int halve(int count, VectorShuffle<Float> swap, VectorMask<Float> second) {
        float[] line = work;
        int pairs = (count + 1) / 2;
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
}
