package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static jdk.incubator.vector.FloatVector.zero;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.transform.LaneFft.POINT;

import jdk.incubator.vector.FloatVector;
import org.relaxmap.numerics.kernel.Aligned;

/** A pass of any odd radix, with the tables of {@link Butterflies}. Frequencies k and −k share their sums. */
final class PrimePass implements LaneFft.Pass {
    private final int radix;
    private final int[] inputs;
    private final int[] outputs;
    private final float[] cosines;
    private final float[] sines;
    private final float[] waves;

    /** For each j from 1, the sum and the difference of points j and −j. */
    private final float[] folded;

    PrimePass(int radix, int[] inputs, int[] outputs, float[] cosines, float[] sines) {
        this.radix = radix;
        this.inputs = inputs;
        this.outputs = outputs;
        this.cosines = cosines;
        this.sines = sines;
        waves = PrimeDft.waves(radix);
        folded = Aligned.floats(radix * POINT);
    }

    @Override
    public void run(float[] data, int from, int to) {
        for (int i = 0; i < inputs.length; i += radix) {
            FloatVector firstRe = fromArray(F, data, from + inputs[i]);
            FloatVector firstIm = fromArray(F, data, from + inputs[i] + LANES);
            FloatVector totalRe = firstRe, totalIm = firstIm;
            int end = Aligned.START;
            for (int low = i + 1, high = i + radix - 1; low < high; low++, high--, end += 2 * POINT) {
                FloatVector lowRe = fromArray(F, data, from + inputs[low]);
                FloatVector lowIm = fromArray(F, data, from + inputs[low] + LANES);
                FloatVector highRe = fromArray(F, data, from + inputs[high]);
                FloatVector highIm = fromArray(F, data, from + inputs[high] + LANES);
                FloatVector sumRe = lowRe.add(highRe);
                FloatVector sumIm = lowIm.add(highIm);
                sumRe.intoArray(folded, end);
                sumIm.intoArray(folded, end + LANES);
                lowRe.sub(highRe).intoArray(folded, end + POINT);
                lowIm.sub(highIm).intoArray(folded, end + POINT + LANES);
                totalRe = totalRe.add(sumRe);
                totalIm = totalIm.add(sumIm);
            }
            totalRe.intoArray(data, to + outputs[i]);
            totalIm.intoArray(data, to + outputs[i] + LANES);
            for (int low = i + 1, high = i + radix - 1; low < high; low++, high--) {
                FloatVector midRe = firstRe, midIm = firstIm, sideRe = zero(F), sideIm = zero(F);
                for (int at = Aligned.START, w = 2 * (radix * (low - i) + 1); at < end; at += 2 * POINT, w += 2) {
                    FloatVector cos = broadcast(F, waves[w]);
                    FloatVector sin = broadcast(F, waves[w + 1]);
                    midRe = fromArray(F, folded, at).fma(cos, midRe);
                    midIm = fromArray(F, folded, at + LANES).fma(cos, midIm);
                    sideRe = fromArray(F, folded, at + POINT).fma(sin, sideRe);
                    sideIm = fromArray(F, folded, at + POINT + LANES).fma(sin, sideIm);
                }
                FloatVector re = midRe.add(sideIm);
                FloatVector im = midIm.sub(sideRe);
                re.mul(cosines[low]).sub(im.mul(sines[low])).intoArray(data, to + outputs[low]);
                re.mul(sines[low]).add(im.mul(cosines[low])).intoArray(data, to + outputs[low] + LANES);
                re = midRe.sub(sideIm);
                im = midIm.add(sideRe);
                re.mul(cosines[high]).sub(im.mul(sines[high])).intoArray(data, to + outputs[high]);
                re.mul(sines[high]).add(im.mul(cosines[high])).intoArray(data, to + outputs[high] + LANES);
            }
        }
    }
}
