package org.relaxmap.numerics.kernel;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import org.relaxmap.numerics.ComplexArray;

/** Whole vectors of phases, to and from tan(φ / 4). That is one bounded number, and needs no trigonometry. */
final class VectorPhases {

    private VectorPhases() {}

    static void quarterTangents(ComplexArray values, int from, int to) {
        for (int i = from; i < to; i += LANES) {
            FloatVector re = fromArray(F, values.re(), i).add(ScalarKernels.PHASELESS);
            FloatVector im = fromArray(F, values.im(), i);
            FloatVector sum = re.fma(re, im.mul(im)).sqrt().add(re.abs());
            // A vector at half the angle, in whichever form does not cancel.
            VectorMask<Float> left = re.lt(0);
            FloatVector halfRe = sum.blend(im.abs(), left);
            FloatVector halfIm = im.blend(sum.blend(sum.neg(), im.lt(0)), left);
            FloatVector length = halfRe.fma(halfRe, halfIm.mul(halfIm)).sqrt();
            halfIm.div(length.add(halfRe).add(Float.MIN_NORMAL)).intoArray(values.re(), i);
        }
    }

    static void turn(float[] tangents, float sign, ComplexArray values, int at, int length) {
        for (int i = 0; i < length; i += LANES) {
            FloatVector tangent = fromArray(F, tangents, i);
            FloatVector scale = broadcast(F, 2f).div(tangent.mul(tangent).add(1));
            FloatVector halfCos = scale.sub(1);
            FloatVector halfSin = tangent.mul(scale);
            FloatVector cos = halfCos.mul(halfCos).sub(halfSin.mul(halfSin));
            FloatVector sin = halfSin.mul(halfCos).mul(2 * sign);
            FloatVector re = fromArray(F, values.re(), at + i);
            FloatVector im = fromArray(F, values.im(), at + i);
            re.mul(cos).sub(im.mul(sin)).intoArray(values.re(), at + i);
            im.fma(cos, re.mul(sin)).intoArray(values.im(), at + i);
        }
    }
}
