package org.relaxmap.numerics;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.LaneFft.POINT;
import static org.relaxmap.numerics.VectorKernels.F;
import static org.relaxmap.numerics.VectorKernels.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * The passes of radix 2, 3 and 4. Forward is a butterfly and then its twiddles; the adjoint undoes them in reverse. The
 * signal is {@code length} floats, and a butterfly's points are {@code step} floats apart. They are written out in full
 * because a helper that takes vectors makes the compiler allocate them.
 */
final class Butterflies {
    private static final float SIN_60 = (float) Math.sqrt(0.75);

    private Butterflies() {}

    record Radix2(int length, int step, float[] twiddles) implements LaneFft.Pass {
        @Override
        public void forward(float[] data, int base) {
            for (int block = base; block < base + length; block += 2 * step) {
                for (int at = block, w = 0; at < block + step; at += POINT, w += 2) {
                    FloatVector re0 = fromArray(F, data, at);
                    FloatVector im0 = fromArray(F, data, at + LANES);
                    FloatVector re1 = fromArray(F, data, at + step);
                    FloatVector im1 = fromArray(F, data, at + step + LANES);
                    re0.add(re1).intoArray(data, at);
                    im0.add(im1).intoArray(data, at + LANES);
                    FloatVector outRe1 = re0.sub(re1);
                    FloatVector outIm1 = im0.sub(im1);
                    FloatVector cos1 = broadcast(F, twiddles[w]);
                    FloatVector sin1 = broadcast(F, twiddles[w + 1]);
                    outRe1.mul(cos1).sub(outIm1.mul(sin1)).intoArray(data, at + step);
                    outRe1.fma(sin1, outIm1.mul(cos1)).intoArray(data, at + step + LANES);
                }
            }
        }

        @Override
        public void adjoint(float[] data, int base) {
            for (int block = base; block < base + length; block += 2 * step) {
                for (int at = block, w = 0; at < block + step; at += POINT, w += 2) {
                    FloatVector re0 = fromArray(F, data, at);
                    FloatVector im0 = fromArray(F, data, at + LANES);
                    FloatVector cos1 = broadcast(F, twiddles[w]);
                    FloatVector sin1 = broadcast(F, twiddles[w + 1]);
                    FloatVector inRe1 = fromArray(F, data, at + step);
                    FloatVector inIm1 = fromArray(F, data, at + step + LANES);
                    FloatVector re1 = inRe1.fma(cos1, inIm1.mul(sin1));
                    FloatVector im1 = inIm1.mul(cos1).sub(inRe1.mul(sin1));
                    re0.add(re1).intoArray(data, at);
                    im0.add(im1).intoArray(data, at + LANES);
                    re0.sub(re1).intoArray(data, at + step);
                    im0.sub(im1).intoArray(data, at + step + LANES);
                }
            }
        }
    }

    record Radix3(int length, int step, float[] twiddles) implements LaneFft.Pass {
        @Override
        public void forward(float[] data, int base) {
            for (int block = base; block < base + length; block += 3 * step) {
                for (int at = block, w = 0; at < block + step; at += POINT, w += 4) {
                    FloatVector re0 = fromArray(F, data, at);
                    FloatVector im0 = fromArray(F, data, at + LANES);
                    FloatVector re1 = fromArray(F, data, at + step);
                    FloatVector im1 = fromArray(F, data, at + step + LANES);
                    FloatVector re2 = fromArray(F, data, at + 2 * step);
                    FloatVector im2 = fromArray(F, data, at + 2 * step + LANES);
                    FloatVector sumRe = re1.add(re2);
                    FloatVector sumIm = im1.add(im2);
                    FloatVector sideRe = re1.sub(re2).mul(SIN_60);
                    FloatVector sideIm = im1.sub(im2).mul(SIN_60);
                    FloatVector midRe = re0.sub(sumRe.mul(0.5f));
                    FloatVector midIm = im0.sub(sumIm.mul(0.5f));
                    re0.add(sumRe).intoArray(data, at);
                    im0.add(sumIm).intoArray(data, at + LANES);
                    FloatVector outRe1 = midRe.add(sideIm);
                    FloatVector outIm1 = midIm.sub(sideRe);
                    FloatVector cos1 = broadcast(F, twiddles[w]);
                    FloatVector sin1 = broadcast(F, twiddles[w + 1]);
                    outRe1.mul(cos1).sub(outIm1.mul(sin1)).intoArray(data, at + step);
                    outRe1.fma(sin1, outIm1.mul(cos1)).intoArray(data, at + step + LANES);
                    FloatVector outRe2 = midRe.sub(sideIm);
                    FloatVector outIm2 = midIm.add(sideRe);
                    FloatVector cos2 = broadcast(F, twiddles[w + 2]);
                    FloatVector sin2 = broadcast(F, twiddles[w + 3]);
                    outRe2.mul(cos2).sub(outIm2.mul(sin2)).intoArray(data, at + 2 * step);
                    outRe2.fma(sin2, outIm2.mul(cos2)).intoArray(data, at + 2 * step + LANES);
                }
            }
        }

        @Override
        public void adjoint(float[] data, int base) {
            for (int block = base; block < base + length; block += 3 * step) {
                for (int at = block, w = 0; at < block + step; at += POINT, w += 4) {
                    FloatVector re0 = fromArray(F, data, at);
                    FloatVector im0 = fromArray(F, data, at + LANES);
                    FloatVector cos1 = broadcast(F, twiddles[w]);
                    FloatVector sin1 = broadcast(F, twiddles[w + 1]);
                    FloatVector inRe1 = fromArray(F, data, at + step);
                    FloatVector inIm1 = fromArray(F, data, at + step + LANES);
                    FloatVector re1 = inRe1.fma(cos1, inIm1.mul(sin1));
                    FloatVector im1 = inIm1.mul(cos1).sub(inRe1.mul(sin1));
                    FloatVector cos2 = broadcast(F, twiddles[w + 2]);
                    FloatVector sin2 = broadcast(F, twiddles[w + 3]);
                    FloatVector inRe2 = fromArray(F, data, at + 2 * step);
                    FloatVector inIm2 = fromArray(F, data, at + 2 * step + LANES);
                    FloatVector re2 = inRe2.fma(cos2, inIm2.mul(sin2));
                    FloatVector im2 = inIm2.mul(cos2).sub(inRe2.mul(sin2));
                    FloatVector sumRe = re1.add(re2);
                    FloatVector sumIm = im1.add(im2);
                    FloatVector sideRe = re1.sub(re2).mul(SIN_60);
                    FloatVector sideIm = im1.sub(im2).mul(SIN_60);
                    FloatVector midRe = re0.sub(sumRe.mul(0.5f));
                    FloatVector midIm = im0.sub(sumIm.mul(0.5f));
                    re0.add(sumRe).intoArray(data, at);
                    im0.add(sumIm).intoArray(data, at + LANES);
                    midRe.sub(sideIm).intoArray(data, at + step);
                    midIm.add(sideRe).intoArray(data, at + step + LANES);
                    midRe.add(sideIm).intoArray(data, at + 2 * step);
                    midIm.sub(sideRe).intoArray(data, at + 2 * step + LANES);
                }
            }
        }
    }

    record Radix4(int length, int step, float[] twiddles) implements LaneFft.Pass {
        @Override
        public void forward(float[] data, int base) {
            for (int block = base; block < base + length; block += 4 * step) {
                for (int at = block, w = 0; at < block + step; at += POINT, w += 6) {
                    FloatVector re0 = fromArray(F, data, at);
                    FloatVector im0 = fromArray(F, data, at + LANES);
                    FloatVector re1 = fromArray(F, data, at + step);
                    FloatVector im1 = fromArray(F, data, at + step + LANES);
                    FloatVector re2 = fromArray(F, data, at + 2 * step);
                    FloatVector im2 = fromArray(F, data, at + 2 * step + LANES);
                    FloatVector re3 = fromArray(F, data, at + 3 * step);
                    FloatVector im3 = fromArray(F, data, at + 3 * step + LANES);
                    FloatVector evenSumRe = re0.add(re2);
                    FloatVector evenSumIm = im0.add(im2);
                    FloatVector evenGapRe = re0.sub(re2);
                    FloatVector evenGapIm = im0.sub(im2);
                    FloatVector oddSumRe = re1.add(re3);
                    FloatVector oddSumIm = im1.add(im3);
                    FloatVector oddGapRe = re1.sub(re3);
                    FloatVector oddGapIm = im1.sub(im3);
                    evenSumRe.add(oddSumRe).intoArray(data, at);
                    evenSumIm.add(oddSumIm).intoArray(data, at + LANES);
                    FloatVector outRe1 = evenGapRe.add(oddGapIm);
                    FloatVector outIm1 = evenGapIm.sub(oddGapRe);
                    FloatVector cos1 = broadcast(F, twiddles[w]);
                    FloatVector sin1 = broadcast(F, twiddles[w + 1]);
                    outRe1.mul(cos1).sub(outIm1.mul(sin1)).intoArray(data, at + step);
                    outRe1.fma(sin1, outIm1.mul(cos1)).intoArray(data, at + step + LANES);
                    FloatVector outRe2 = evenSumRe.sub(oddSumRe);
                    FloatVector outIm2 = evenSumIm.sub(oddSumIm);
                    FloatVector cos2 = broadcast(F, twiddles[w + 2]);
                    FloatVector sin2 = broadcast(F, twiddles[w + 3]);
                    outRe2.mul(cos2).sub(outIm2.mul(sin2)).intoArray(data, at + 2 * step);
                    outRe2.fma(sin2, outIm2.mul(cos2)).intoArray(data, at + 2 * step + LANES);
                    FloatVector outRe3 = evenGapRe.sub(oddGapIm);
                    FloatVector outIm3 = evenGapIm.add(oddGapRe);
                    FloatVector cos3 = broadcast(F, twiddles[w + 4]);
                    FloatVector sin3 = broadcast(F, twiddles[w + 5]);
                    outRe3.mul(cos3).sub(outIm3.mul(sin3)).intoArray(data, at + 3 * step);
                    outRe3.fma(sin3, outIm3.mul(cos3)).intoArray(data, at + 3 * step + LANES);
                }
            }
        }

        @Override
        public void adjoint(float[] data, int base) {
            for (int block = base; block < base + length; block += 4 * step) {
                for (int at = block, w = 0; at < block + step; at += POINT, w += 6) {
                    FloatVector re0 = fromArray(F, data, at);
                    FloatVector im0 = fromArray(F, data, at + LANES);
                    FloatVector cos1 = broadcast(F, twiddles[w]);
                    FloatVector sin1 = broadcast(F, twiddles[w + 1]);
                    FloatVector inRe1 = fromArray(F, data, at + step);
                    FloatVector inIm1 = fromArray(F, data, at + step + LANES);
                    FloatVector re1 = inRe1.fma(cos1, inIm1.mul(sin1));
                    FloatVector im1 = inIm1.mul(cos1).sub(inRe1.mul(sin1));
                    FloatVector cos2 = broadcast(F, twiddles[w + 2]);
                    FloatVector sin2 = broadcast(F, twiddles[w + 3]);
                    FloatVector inRe2 = fromArray(F, data, at + 2 * step);
                    FloatVector inIm2 = fromArray(F, data, at + 2 * step + LANES);
                    FloatVector re2 = inRe2.fma(cos2, inIm2.mul(sin2));
                    FloatVector im2 = inIm2.mul(cos2).sub(inRe2.mul(sin2));
                    FloatVector cos3 = broadcast(F, twiddles[w + 4]);
                    FloatVector sin3 = broadcast(F, twiddles[w + 5]);
                    FloatVector inRe3 = fromArray(F, data, at + 3 * step);
                    FloatVector inIm3 = fromArray(F, data, at + 3 * step + LANES);
                    FloatVector re3 = inRe3.fma(cos3, inIm3.mul(sin3));
                    FloatVector im3 = inIm3.mul(cos3).sub(inRe3.mul(sin3));
                    FloatVector evenSumRe = re0.add(re2);
                    FloatVector evenSumIm = im0.add(im2);
                    FloatVector evenGapRe = re0.sub(re2);
                    FloatVector evenGapIm = im0.sub(im2);
                    FloatVector oddSumRe = re1.add(re3);
                    FloatVector oddSumIm = im1.add(im3);
                    FloatVector oddGapRe = re1.sub(re3);
                    FloatVector oddGapIm = im1.sub(im3);
                    evenSumRe.add(oddSumRe).intoArray(data, at);
                    evenSumIm.add(oddSumIm).intoArray(data, at + LANES);
                    evenGapRe.sub(oddGapIm).intoArray(data, at + step);
                    evenGapIm.add(oddGapRe).intoArray(data, at + step + LANES);
                    evenSumRe.sub(oddSumRe).intoArray(data, at + 2 * step);
                    evenSumIm.sub(oddSumIm).intoArray(data, at + 2 * step + LANES);
                    evenGapRe.add(oddGapIm).intoArray(data, at + 3 * step);
                    evenGapIm.sub(oddGapRe).intoArray(data, at + 3 * step + LANES);
                }
            }
        }
    }
}
