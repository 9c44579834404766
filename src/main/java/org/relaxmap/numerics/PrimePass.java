package org.relaxmap.numerics;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.LaneFft.POINT;
import static org.relaxmap.numerics.VectorKernels.F;
import static org.relaxmap.numerics.VectorKernels.LANES;

import jdk.incubator.vector.FloatVector;

/** A pass of any odd radix, in the layout of {@link Butterflies}, by direct transforms in scratch space. */
final class PrimePass implements LaneFft.Pass {
    private final int radix;
    private final int length;
    private final int step;
    private final float[] twiddles;
    private final PrimeDft dft;
    private final float[] scratch;

    PrimePass(int radix, int length, int step, float[] twiddles) {
        this.radix = radix;
        this.length = length;
        this.step = step;
        this.twiddles = twiddles;
        dft = new PrimeDft(radix);
        scratch = new float[(radix + 1) * POINT];
    }

    @Override
    public void forward(float[] data, int base) {
        run(data, base, false);
    }

    @Override
    public void adjoint(float[] data, int base) {
        run(data, base, true);
    }

    private void run(float[] data, int base, boolean adjoint) {
        int result = radix * POINT;
        for (int block = base; block < base + length; block += radix * step) {
            for (int at = block, w = -2; at < block + step; at += POINT, w += 2 * (radix - 1)) {
                for (int j = 0; j < radix; j++) {
                    boolean turn = adjoint && j > 0;
                    float cos = turn ? twiddles[w + 2 * j] : 1;
                    float sin = turn ? -twiddles[w + 2 * j + 1] : 0;
                    move(data, at + j * step, cos, sin, scratch, j * POINT);
                }
                dft.fold(scratch, 0);
                for (int k = 0; k < radix; k++) {
                    dft.evaluate(scratch, 0, adjoint && k > 0 ? radix - k : k, result);
                    boolean turn = !adjoint && k > 0;
                    float cos = turn ? twiddles[w + 2 * k] : 1;
                    float sin = turn ? twiddles[w + 2 * k + 1] : 0;
                    move(scratch, result, cos, sin, data, at + k * step);
                }
            }
        }
    }

    private static void move(float[] source, int from, float cos, float sin, float[] target, int to) {
        FloatVector re = fromArray(F, source, from);
        FloatVector im = fromArray(F, source, from + LANES);
        re.mul(cos).sub(im.mul(sin)).intoArray(target, to);
        re.mul(sin).add(im.mul(cos)).intoArray(target, to + LANES);
    }
}
