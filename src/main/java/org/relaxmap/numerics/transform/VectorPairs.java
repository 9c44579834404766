package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES_8;
import static org.relaxmap.numerics.kernel.VectorLanes.SWAP_8;
import static org.relaxmap.numerics.transform.LaneFft.POINT;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;

/**
 * Lets eight coils fill sixteen lanes. The lower lanes hold the even voxels of a row and the upper lanes the odd ones,
 * and each half is transformed on its own. The butterfly that joins the halves is left until last, and done at the
 * sampled points only.
 */
final class VectorPairs {
    /** The coils of one voxel. */
    static final VectorSpecies<Float> HALF = FloatVector.SPECIES_256;

    private static final VectorShuffle<Float> HALVES_IN_TURN =
            VectorShuffle.fromOp(F, lane -> lane / 2 + lane % 2 * LANES / 2);

    /** A point for each column. */
    private final float[] twiddles;

    /** The centring turns the far line of a pair over, if the columns are odd in number. */
    private final float farSign;

    VectorPairs(int nz) {
        int columns = nz / 2;
        farSign = columns % 2 == 0 ? 1 : -1;
        twiddles = new float[columns * POINT];
        for (int column = 0; column < columns; column++) {
            int frequency = column - columns / 2;
            for (int lane = 0; lane < LANES; lane++) {
                int voxel = 2 * lane / LANES - columns % 2;
                double angle = -2 * Math.PI * frequency * voxel / nz;
                twiddles[column * POINT + lane] = (float) StrictMath.cos(angle);
                twiddles[column * POINT + LANES + lane] = (float) StrictMath.sin(angle);
            }
        }
    }

    /** Makes each sampled point of a column its two lines, the one nearer to the centre in the lower lanes. */
    void join(float[] data, int from, int column, LineTable lines) {
        int points = lines.firstOfColumn[column + 1] - lines.firstOfColumn[column];
        FloatVector cos = fromArray(F, twiddles, column * POINT);
        FloatVector sin = fromArray(F, twiddles, column * POINT + LANES);
        FloatVector own = broadcast(F, 1f).blend(-farSign, LANES_8);
        FloatVector other = broadcast(F, 1f).blend(farSign, LANES_8);
        for (int at = from, end = from + points * POINT; at < end; at += POINT) {
            FloatVector re = fromArray(F, data, at);
            FloatVector im = fromArray(F, data, at + LANES);
            FloatVector turnedRe = re.mul(cos).sub(im.mul(sin));
            FloatVector turnedIm = re.fma(sin, im.mul(cos));
            turnedRe.rearrange(SWAP_8).fma(other, turnedRe.mul(own)).intoArray(data, at);
            turnedIm.rearrange(SWAP_8).fma(other, turnedIm.mul(own)).intoArray(data, at + LANES);
        }
    }

    /** The adjoint of {@link #join}, with zeros in place of the lines that are missing. */
    void part(float[] data, int from, int column, LineTable lines) {
        FloatVector cos = fromArray(F, twiddles, column * POINT);
        FloatVector sin = fromArray(F, twiddles, column * POINT + LANES);
        FloatVector signs = broadcast(F, 1f).blend(-1f, LANES_8);
        int[] near = lines.line[0];
        int[] far = lines.line[1];
        for (int i = lines.firstOfColumn[column], end = lines.firstOfColumn[column + 1]; i < end; i++, from += POINT) {

            // The sign's bit tells a missing line, since a branch here could not be predicted.
            FloatVector kept = broadcast(F, (float) (~near[i] >>> 31)).blend(farSign * (~far[i] >>> 31), LANES_8);
            FloatVector re = fromArray(F, data, from).mul(kept);
            FloatVector im = fromArray(F, data, from + LANES).mul(kept);
            re = re.fma(signs, re.rearrange(SWAP_8));
            im = im.fma(signs, im.rearrange(SWAP_8));
            re.fma(cos, im.mul(sin)).intoArray(data, from);
            im.mul(cos).sub(re.mul(sin)).intoArray(data, from + LANES);
        }
    }

    /** Does what {@link #join} and then {@link #part} would, in half the steps. */
    void keepSampled(float[] data, int from, int column, LineTable lines) {
        FloatVector ownCos = fromArray(F, twiddles, column * POINT);
        FloatVector ownSin = fromArray(F, twiddles, column * POINT + LANES);
        FloatVector cos = ownCos.mul(ownCos.rearrange(SWAP_8)).add(ownSin.mul(ownSin.rearrange(SWAP_8)));
        FloatVector sin = ownCos.mul(ownSin.rearrange(SWAP_8)).sub(ownSin.mul(ownCos.rearrange(SWAP_8)));
        int[] near = lines.line[0];
        int[] far = lines.line[1];
        for (int i = lines.firstOfColumn[column], end = lines.firstOfColumn[column + 1]; i < end; i++, from += POINT) {
            int hasNear = ~near[i] >>> 31;
            int hasFar = ~far[i] >>> 31;
            FloatVector own = broadcast(F, (float) (hasNear + hasFar));
            FloatVector other = broadcast(F, (float) (hasNear - hasFar));
            FloatVector re = fromArray(F, data, from);
            FloatVector im = fromArray(F, data, from + LANES);
            FloatVector otherRe = re.rearrange(SWAP_8);
            FloatVector otherIm = im.rearrange(SWAP_8);
            otherRe.mul(cos).sub(otherIm.mul(sin)).fma(other, re.mul(own)).intoArray(data, from);
            otherRe.fma(sin, otherIm.mul(cos)).fma(other, im.mul(own)).intoArray(data, from + LANES);
        }
    }

    /** Puts the lanes of so many points, whose halves hold even and odd voxels, into the voxels' order. */
    static void interleave(float[] data, int from, int points) {
        for (int at = from, end = from + points * POINT; at < end; at += LANES) {
            fromArray(F, data, at).rearrange(HALVES_IN_TURN).intoArray(data, at);
        }
    }
}
