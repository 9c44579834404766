package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;

import jdk.incubator.vector.FloatVector;

/**
 * The passes of the small radices: a butterfly, then its twiddles. Each table has an entry for every point, butterfly by
 * butterfly. They are written out in full because a helper that takes vectors makes the compiler allocate them.
 */
final class Butterflies {
    private static final float SIN_45 = (float) Math.sqrt(0.5);
    private static final float SIN_60 = (float) Math.sqrt(0.75);
    private static final float COS_72 = (float) StrictMath.cos(0.4 * Math.PI);
    private static final float SIN_72 = (float) StrictMath.sin(0.4 * Math.PI);
    private static final float COS_144 = (float) StrictMath.cos(0.8 * Math.PI);
    private static final float SIN_144 = (float) StrictMath.sin(0.8 * Math.PI);

    private Butterflies() {}

    record Radix2(int[] inputs, int[] outputs, float[] cosines, float[] sines) implements LaneFft.Pass {
        @Override
        public void run(float[] data, int from, int to) {
            for (int i = 0; i < inputs.length; i += 2) {
                int in0 = from + inputs[i];
                FloatVector re0 = fromArray(F, data, in0);
                FloatVector im0 = fromArray(F, data, in0 + LANES);
                int in1 = from + inputs[i + 1];
                FloatVector re1 = fromArray(F, data, in1);
                FloatVector im1 = fromArray(F, data, in1 + LANES);
                int out0 = to + outputs[i];
                re0.add(re1).intoArray(data, out0);
                im0.add(im1).intoArray(data, out0 + LANES);
                FloatVector outRe1 = re0.sub(re1);
                FloatVector outIm1 = im0.sub(im1);
                FloatVector cos1 = broadcast(F, cosines[i + 1]);
                FloatVector sin1 = broadcast(F, sines[i + 1]);
                int out1 = to + outputs[i + 1];
                outRe1.mul(cos1).sub(outIm1.mul(sin1)).intoArray(data, out1);
                outRe1.fma(sin1, outIm1.mul(cos1)).intoArray(data, out1 + LANES);
            }
        }
    }

    record Radix3(int[] inputs, int[] outputs, boolean twiddled, float[] cosines, float[] sines)
            implements LaneFft.Pass {
        @Override
        public void run(float[] data, int from, int to) {
            for (int i = 0; i < inputs.length; i += 3) {
                int in0 = from + inputs[i];
                FloatVector re0 = fromArray(F, data, in0);
                FloatVector im0 = fromArray(F, data, in0 + LANES);
                int in1 = from + inputs[i + 1];
                FloatVector re1 = fromArray(F, data, in1);
                FloatVector im1 = fromArray(F, data, in1 + LANES);
                int in2 = from + inputs[i + 2];
                FloatVector re2 = fromArray(F, data, in2);
                FloatVector im2 = fromArray(F, data, in2 + LANES);
                FloatVector sumRe = re1.add(re2);
                FloatVector sumIm = im1.add(im2);
                FloatVector sideRe = re1.sub(re2).mul(SIN_60);
                FloatVector sideIm = im1.sub(im2).mul(SIN_60);
                FloatVector midRe = re0.sub(sumRe.mul(0.5f));
                FloatVector midIm = im0.sub(sumIm.mul(0.5f));
                int out0 = to + outputs[i];
                re0.add(sumRe).intoArray(data, out0);
                im0.add(sumIm).intoArray(data, out0 + LANES);
                FloatVector outRe1 = midRe.add(sideIm);
                FloatVector outIm1 = midIm.sub(sideRe);
                int out1 = to + outputs[i + 1];
                if (twiddled) {
                    FloatVector cos1 = broadcast(F, cosines[i + 1]);
                    FloatVector sin1 = broadcast(F, sines[i + 1]);
                    outRe1.mul(cos1).sub(outIm1.mul(sin1)).intoArray(data, out1);
                    outRe1.fma(sin1, outIm1.mul(cos1)).intoArray(data, out1 + LANES);
                } else {
                    outRe1.intoArray(data, out1);
                    outIm1.intoArray(data, out1 + LANES);
                }
                FloatVector outRe2 = midRe.sub(sideIm);
                FloatVector outIm2 = midIm.add(sideRe);
                int out2 = to + outputs[i + 2];
                if (twiddled) {
                    FloatVector cos2 = broadcast(F, cosines[i + 2]);
                    FloatVector sin2 = broadcast(F, sines[i + 2]);
                    outRe2.mul(cos2).sub(outIm2.mul(sin2)).intoArray(data, out2);
                    outRe2.fma(sin2, outIm2.mul(cos2)).intoArray(data, out2 + LANES);
                } else {
                    outRe2.intoArray(data, out2);
                    outIm2.intoArray(data, out2 + LANES);
                }
            }
        }
    }

    record Radix4(int[] inputs, int[] outputs, boolean twiddled, float[] cosines, float[] sines)
            implements LaneFft.Pass {
        @Override
        public void run(float[] data, int from, int to) {
            for (int i = 0; i < inputs.length; i += 4) {
                int in0 = from + inputs[i];
                FloatVector re0 = fromArray(F, data, in0);
                FloatVector im0 = fromArray(F, data, in0 + LANES);
                int in1 = from + inputs[i + 1];
                FloatVector re1 = fromArray(F, data, in1);
                FloatVector im1 = fromArray(F, data, in1 + LANES);
                int in2 = from + inputs[i + 2];
                FloatVector re2 = fromArray(F, data, in2);
                FloatVector im2 = fromArray(F, data, in2 + LANES);
                int in3 = from + inputs[i + 3];
                FloatVector re3 = fromArray(F, data, in3);
                FloatVector im3 = fromArray(F, data, in3 + LANES);
                FloatVector evenSumRe = re0.add(re2);
                FloatVector evenSumIm = im0.add(im2);
                FloatVector evenGapRe = re0.sub(re2);
                FloatVector evenGapIm = im0.sub(im2);
                FloatVector oddSumRe = re1.add(re3);
                FloatVector oddSumIm = im1.add(im3);
                FloatVector oddGapRe = re1.sub(re3);
                FloatVector oddGapIm = im1.sub(im3);
                int out0 = to + outputs[i];
                evenSumRe.add(oddSumRe).intoArray(data, out0);
                evenSumIm.add(oddSumIm).intoArray(data, out0 + LANES);
                FloatVector outRe1 = evenGapRe.add(oddGapIm);
                FloatVector outIm1 = evenGapIm.sub(oddGapRe);
                int out1 = to + outputs[i + 1];
                if (twiddled) {
                    FloatVector cos1 = broadcast(F, cosines[i + 1]);
                    FloatVector sin1 = broadcast(F, sines[i + 1]);
                    outRe1.mul(cos1).sub(outIm1.mul(sin1)).intoArray(data, out1);
                    outRe1.fma(sin1, outIm1.mul(cos1)).intoArray(data, out1 + LANES);
                } else {
                    outRe1.intoArray(data, out1);
                    outIm1.intoArray(data, out1 + LANES);
                }
                FloatVector outRe2 = evenSumRe.sub(oddSumRe);
                FloatVector outIm2 = evenSumIm.sub(oddSumIm);
                int out2 = to + outputs[i + 2];
                if (twiddled) {
                    FloatVector cos2 = broadcast(F, cosines[i + 2]);
                    FloatVector sin2 = broadcast(F, sines[i + 2]);
                    outRe2.mul(cos2).sub(outIm2.mul(sin2)).intoArray(data, out2);
                    outRe2.fma(sin2, outIm2.mul(cos2)).intoArray(data, out2 + LANES);
                } else {
                    outRe2.intoArray(data, out2);
                    outIm2.intoArray(data, out2 + LANES);
                }
                FloatVector outRe3 = evenGapRe.sub(oddGapIm);
                FloatVector outIm3 = evenGapIm.add(oddGapRe);
                int out3 = to + outputs[i + 3];
                if (twiddled) {
                    FloatVector cos3 = broadcast(F, cosines[i + 3]);
                    FloatVector sin3 = broadcast(F, sines[i + 3]);
                    outRe3.mul(cos3).sub(outIm3.mul(sin3)).intoArray(data, out3);
                    outRe3.fma(sin3, outIm3.mul(cos3)).intoArray(data, out3 + LANES);
                } else {
                    outRe3.intoArray(data, out3);
                    outIm3.intoArray(data, out3 + LANES);
                }
            }
        }
    }

    record Radix5(int[] inputs, int[] outputs, float[] cosines, float[] sines) implements LaneFft.Pass {
        @Override
        public void run(float[] data, int from, int to) {
            for (int i = 0; i < inputs.length; i += 5) {
                int in0 = from + inputs[i];
                FloatVector re0 = fromArray(F, data, in0);
                FloatVector im0 = fromArray(F, data, in0 + LANES);
                int in1 = from + inputs[i + 1];
                FloatVector re1 = fromArray(F, data, in1);
                FloatVector im1 = fromArray(F, data, in1 + LANES);
                int in2 = from + inputs[i + 2];
                FloatVector re2 = fromArray(F, data, in2);
                FloatVector im2 = fromArray(F, data, in2 + LANES);
                int in3 = from + inputs[i + 3];
                FloatVector re3 = fromArray(F, data, in3);
                FloatVector im3 = fromArray(F, data, in3 + LANES);
                int in4 = from + inputs[i + 4];
                FloatVector re4 = fromArray(F, data, in4);
                FloatVector im4 = fromArray(F, data, in4 + LANES);
                FloatVector outerSumRe = re1.add(re4);
                FloatVector outerSumIm = im1.add(im4);
                FloatVector outerGapRe = re1.sub(re4);
                FloatVector outerGapIm = im1.sub(im4);
                FloatVector innerSumRe = re2.add(re3);
                FloatVector innerSumIm = im2.add(im3);
                FloatVector innerGapRe = re2.sub(re3);
                FloatVector innerGapIm = im2.sub(im3);
                int out0 = to + outputs[i];
                re0.add(outerSumRe).add(innerSumRe).intoArray(data, out0);
                im0.add(outerSumIm).add(innerSumIm).intoArray(data, out0 + LANES);
                FloatVector nearRe = re0.add(outerSumRe.mul(COS_72)).add(innerSumRe.mul(COS_144));
                FloatVector nearIm = im0.add(outerSumIm.mul(COS_72)).add(innerSumIm.mul(COS_144));
                FloatVector nearSideRe = outerGapRe.mul(SIN_72).add(innerGapRe.mul(SIN_144));
                FloatVector nearSideIm = outerGapIm.mul(SIN_72).add(innerGapIm.mul(SIN_144));
                FloatVector outRe1 = nearRe.add(nearSideIm);
                FloatVector outIm1 = nearIm.sub(nearSideRe);
                FloatVector cos1 = broadcast(F, cosines[i + 1]);
                FloatVector sin1 = broadcast(F, sines[i + 1]);
                int out1 = to + outputs[i + 1];
                outRe1.mul(cos1).sub(outIm1.mul(sin1)).intoArray(data, out1);
                outRe1.fma(sin1, outIm1.mul(cos1)).intoArray(data, out1 + LANES);
                FloatVector outRe4 = nearRe.sub(nearSideIm);
                FloatVector outIm4 = nearIm.add(nearSideRe);
                FloatVector cos4 = broadcast(F, cosines[i + 4]);
                FloatVector sin4 = broadcast(F, sines[i + 4]);
                int out4 = to + outputs[i + 4];
                outRe4.mul(cos4).sub(outIm4.mul(sin4)).intoArray(data, out4);
                outRe4.fma(sin4, outIm4.mul(cos4)).intoArray(data, out4 + LANES);
                FloatVector farRe = re0.add(outerSumRe.mul(COS_144)).add(innerSumRe.mul(COS_72));
                FloatVector farIm = im0.add(outerSumIm.mul(COS_144)).add(innerSumIm.mul(COS_72));
                FloatVector farSideRe = outerGapRe.mul(SIN_144).sub(innerGapRe.mul(SIN_72));
                FloatVector farSideIm = outerGapIm.mul(SIN_144).sub(innerGapIm.mul(SIN_72));
                FloatVector outRe2 = farRe.add(farSideIm);
                FloatVector outIm2 = farIm.sub(farSideRe);
                FloatVector cos2 = broadcast(F, cosines[i + 2]);
                FloatVector sin2 = broadcast(F, sines[i + 2]);
                int out2 = to + outputs[i + 2];
                outRe2.mul(cos2).sub(outIm2.mul(sin2)).intoArray(data, out2);
                outRe2.fma(sin2, outIm2.mul(cos2)).intoArray(data, out2 + LANES);
                FloatVector outRe3 = farRe.sub(farSideIm);
                FloatVector outIm3 = farIm.add(farSideRe);
                FloatVector cos3 = broadcast(F, cosines[i + 3]);
                FloatVector sin3 = broadcast(F, sines[i + 3]);
                int out3 = to + outputs[i + 3];
                outRe3.mul(cos3).sub(outIm3.mul(sin3)).intoArray(data, out3);
                outRe3.fma(sin3, outIm3.mul(cos3)).intoArray(data, out3 + LANES);
            }
        }
    }

    /** Three butterflies of radix 2 and two of radix 3, which need no twiddles between them. */
    record Radix6(int[] inputs, int[] outputs, float[] cosines, float[] sines) implements LaneFft.Pass {
        @Override
        public void run(float[] data, int from, int to) {
            for (int i = 0; i < inputs.length; i += 6) {
                int in0 = from + inputs[i];
                FloatVector re0 = fromArray(F, data, in0);
                FloatVector im0 = fromArray(F, data, in0 + LANES);
                int in1 = from + inputs[i + 1];
                FloatVector re1 = fromArray(F, data, in1);
                FloatVector im1 = fromArray(F, data, in1 + LANES);
                int in2 = from + inputs[i + 2];
                FloatVector re2 = fromArray(F, data, in2);
                FloatVector im2 = fromArray(F, data, in2 + LANES);
                int in3 = from + inputs[i + 3];
                FloatVector re3 = fromArray(F, data, in3);
                FloatVector im3 = fromArray(F, data, in3 + LANES);
                int in4 = from + inputs[i + 4];
                FloatVector re4 = fromArray(F, data, in4);
                FloatVector im4 = fromArray(F, data, in4 + LANES);
                int in5 = from + inputs[i + 5];
                FloatVector re5 = fromArray(F, data, in5);
                FloatVector im5 = fromArray(F, data, in5 + LANES);
                FloatVector even0Re = re0.add(re3);
                FloatVector even1Re = re2.add(re5);
                FloatVector even2Re = re4.add(re1);
                FloatVector even0Im = im0.add(im3);
                FloatVector even1Im = im2.add(im5);
                FloatVector even2Im = im4.add(im1);
                FloatVector odd0Re = re0.sub(re3);
                FloatVector odd1Re = re2.sub(re5);
                FloatVector odd2Re = re4.sub(re1);
                FloatVector odd0Im = im0.sub(im3);
                FloatVector odd1Im = im2.sub(im5);
                FloatVector odd2Im = im4.sub(im1);
                FloatVector sumRe = even1Re.add(even2Re);
                FloatVector sideRe = even1Re.sub(even2Re).mul(SIN_60);
                FloatVector midRe = even0Re.sub(sumRe.mul(0.5f));
                FloatVector sumIm = even1Im.add(even2Im);
                FloatVector sideIm = even1Im.sub(even2Im).mul(SIN_60);
                FloatVector midIm = even0Im.sub(sumIm.mul(0.5f));
                int out0 = to + outputs[i];
                even0Re.add(sumRe).intoArray(data, out0);
                even0Im.add(sumIm).intoArray(data, out0 + LANES);
                int out4 = to + outputs[i + 4];
                FloatVector re = midRe.add(sideIm);
                FloatVector im = midIm.sub(sideRe);
                FloatVector cos = broadcast(F, cosines[i + 4]);
                FloatVector sin = broadcast(F, sines[i + 4]);
                re.mul(cos).sub(im.mul(sin)).intoArray(data, out4);
                re.fma(sin, im.mul(cos)).intoArray(data, out4 + LANES);
                int out2 = to + outputs[i + 2];
                re = midRe.sub(sideIm);
                im = midIm.add(sideRe);
                cos = broadcast(F, cosines[i + 2]);
                sin = broadcast(F, sines[i + 2]);
                re.mul(cos).sub(im.mul(sin)).intoArray(data, out2);
                re.fma(sin, im.mul(cos)).intoArray(data, out2 + LANES);
                sumRe = odd1Re.add(odd2Re);
                sideRe = odd1Re.sub(odd2Re).mul(SIN_60);
                midRe = odd0Re.sub(sumRe.mul(0.5f));
                sumIm = odd1Im.add(odd2Im);
                sideIm = odd1Im.sub(odd2Im).mul(SIN_60);
                midIm = odd0Im.sub(sumIm.mul(0.5f));
                int out3 = to + outputs[i + 3];
                re = odd0Re.add(sumRe);
                im = odd0Im.add(sumIm);
                cos = broadcast(F, cosines[i + 3]);
                sin = broadcast(F, sines[i + 3]);
                re.mul(cos).sub(im.mul(sin)).intoArray(data, out3);
                re.fma(sin, im.mul(cos)).intoArray(data, out3 + LANES);
                int out1 = to + outputs[i + 1];
                re = midRe.add(sideIm);
                im = midIm.sub(sideRe);
                cos = broadcast(F, cosines[i + 1]);
                sin = broadcast(F, sines[i + 1]);
                re.mul(cos).sub(im.mul(sin)).intoArray(data, out1);
                re.fma(sin, im.mul(cos)).intoArray(data, out1 + LANES);
                int out5 = to + outputs[i + 5];
                re = midRe.sub(sideIm);
                im = midIm.add(sideRe);
                cos = broadcast(F, cosines[i + 5]);
                sin = broadcast(F, sines[i + 5]);
                re.mul(cos).sub(im.mul(sin)).intoArray(data, out5);
                re.fma(sin, im.mul(cos)).intoArray(data, out5 + LANES);
            }
        }
    }

    /** Only ever the last pass, whose twiddles are all 1. */
    record Radix8(int[] inputs, int[] outputs) implements LaneFft.Pass {
        @Override
        public void run(float[] data, int from, int to) {
            for (int i = 0; i < inputs.length; i += 8) {
                int in0 = from + inputs[i];
                FloatVector re0 = fromArray(F, data, in0);
                FloatVector im0 = fromArray(F, data, in0 + LANES);
                int in1 = from + inputs[i + 1];
                FloatVector re1 = fromArray(F, data, in1);
                FloatVector im1 = fromArray(F, data, in1 + LANES);
                int in2 = from + inputs[i + 2];
                FloatVector re2 = fromArray(F, data, in2);
                FloatVector im2 = fromArray(F, data, in2 + LANES);
                int in3 = from + inputs[i + 3];
                FloatVector re3 = fromArray(F, data, in3);
                FloatVector im3 = fromArray(F, data, in3 + LANES);
                int in4 = from + inputs[i + 4];
                FloatVector re4 = fromArray(F, data, in4);
                FloatVector im4 = fromArray(F, data, in4 + LANES);
                int in5 = from + inputs[i + 5];
                FloatVector re5 = fromArray(F, data, in5);
                FloatVector im5 = fromArray(F, data, in5 + LANES);
                int in6 = from + inputs[i + 6];
                FloatVector re6 = fromArray(F, data, in6);
                FloatVector im6 = fromArray(F, data, in6 + LANES);
                int in7 = from + inputs[i + 7];
                FloatVector re7 = fromArray(F, data, in7);
                FloatVector im7 = fromArray(F, data, in7 + LANES);
                FloatVector sum0Re = re0.add(re4);
                FloatVector sum0Im = im0.add(im4);
                FloatVector gap0Re = re0.sub(re4);
                FloatVector gap0Im = im0.sub(im4);
                FloatVector sum1Re = re1.add(re5);
                FloatVector sum1Im = im1.add(im5);
                FloatVector gap1Re = re1.sub(re5);
                FloatVector gap1Im = im1.sub(im5);
                FloatVector sum2Re = re2.add(re6);
                FloatVector sum2Im = im2.add(im6);
                FloatVector gap2Re = re2.sub(re6);
                FloatVector gap2Im = im2.sub(im6);
                FloatVector sum3Re = re3.add(re7);
                FloatVector sum3Im = im3.add(im7);
                FloatVector gap3Re = re3.sub(re7);
                FloatVector gap3Im = im3.sub(im7);
                FloatVector evenSumRe = sum0Re.add(sum2Re);
                FloatVector evenSumIm = sum0Im.add(sum2Im);
                FloatVector evenGapRe = sum0Re.sub(sum2Re);
                FloatVector evenGapIm = sum0Im.sub(sum2Im);
                FloatVector oddSumRe = sum1Re.add(sum3Re);
                FloatVector oddSumIm = sum1Im.add(sum3Im);
                FloatVector oddGapRe = sum1Re.sub(sum3Re);
                FloatVector oddGapIm = sum1Im.sub(sum3Im);
                int out0 = to + outputs[i];
                evenSumRe.add(oddSumRe).intoArray(data, out0);
                evenSumIm.add(oddSumIm).intoArray(data, out0 + LANES);
                int out2 = to + outputs[i + 2];
                evenGapRe.add(oddGapIm).intoArray(data, out2);
                evenGapIm.sub(oddGapRe).intoArray(data, out2 + LANES);
                int out4 = to + outputs[i + 4];
                evenSumRe.sub(oddSumRe).intoArray(data, out4);
                evenSumIm.sub(oddSumIm).intoArray(data, out4 + LANES);
                int out6 = to + outputs[i + 6];
                evenGapRe.sub(oddGapIm).intoArray(data, out6);
                evenGapIm.add(oddGapRe).intoArray(data, out6 + LANES);
                FloatVector alongRe = gap1Re.sub(gap3Re).mul(SIN_45);
                FloatVector alongIm = gap1Im.sub(gap3Im).mul(SIN_45);
                FloatVector acrossRe = gap1Re.add(gap3Re).mul(SIN_45);
                FloatVector acrossIm = gap1Im.add(gap3Im).mul(SIN_45);
                FloatVector nearRe = gap0Re.add(alongRe);
                FloatVector nearIm = gap0Im.add(alongIm);
                FloatVector nearSideRe = acrossRe.add(gap2Re);
                FloatVector nearSideIm = acrossIm.add(gap2Im);
                FloatVector farRe = gap0Re.sub(alongRe);
                FloatVector farIm = gap0Im.sub(alongIm);
                FloatVector farSideRe = acrossRe.sub(gap2Re);
                FloatVector farSideIm = acrossIm.sub(gap2Im);
                int out1 = to + outputs[i + 1];
                nearRe.add(nearSideIm).intoArray(data, out1);
                nearIm.sub(nearSideRe).intoArray(data, out1 + LANES);
                int out7 = to + outputs[i + 7];
                nearRe.sub(nearSideIm).intoArray(data, out7);
                nearIm.add(nearSideRe).intoArray(data, out7 + LANES);
                int out3 = to + outputs[i + 3];
                farRe.add(farSideIm).intoArray(data, out3);
                farIm.sub(farSideRe).intoArray(data, out3 + LANES);
                int out5 = to + outputs[i + 5];
                farRe.sub(farSideIm).intoArray(data, out5);
                farIm.add(farSideRe).intoArray(data, out5 + LANES);
            }
        }
    }
}
