package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.transform.LaneFft.POINT;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.Aligned;

/** A {@link LineShifter} with a line in each lane. */
final class VectorShifter implements LineShifter {
    private static final int LINE = Aligned.START;

    private final int n;
    private final int spectrum;
    private final float[] work;
    private final LaneFft forward;
    private final LaneFft back;

    /** Each lane's turn from one frequency to the next: cosines, then sines. */
    private final float[] turn = new float[POINT];

    /** Returns the interface, so that this class is linked only where it runs. */
    static LineShifter create(int n) {
        return new VectorShifter(n);
    }

    private VectorShifter(int n) {
        this.n = n;
        spectrum = LINE + n * POINT;
        work = Aligned.floats(2 * n * POINT);
        forward = LaneFft.outward(n, points(1, LINE)).route(points(1, 0));
        back = LaneFft.inward(n, points(-1, LINE)).route(points(1, 0));
    }

    private int[] points(int direction, int base) {
        return IntStream.range(0, n)
                .map(i -> base + Math.floorMod(direction * i, n) * POINT)
                .toArray();
    }

    @Override
    public void shift(ComplexArray values, int at, int stride, int lines, int lineStride, double first, double slope) {
        double cos = StrictMath.cos(2 * Math.PI * first / n);
        double sin = -StrictMath.sin(2 * Math.PI * first / n);
        double stepCos = StrictMath.cos(2 * Math.PI * slope / n);
        double stepSin = -StrictMath.sin(2 * Math.PI * slope / n);
        for (int line = 0; line < lines; line += LANES) {
            int count = Math.min(LANES, lines - line);
            // Whole vectors are moved far more quickly, so a last, short one takes in earlier lines, and leaves them
            // be.
            int done = lineStride == 1 && line > 0 ? LANES - count : 0;
            Arrays.fill(turn, 0, done, 1);
            Arrays.fill(turn, LANES, LANES + done, 0);
            count += done;
            for (int lane = done; lane < count; lane++) {
                turn[lane] = (float) cos;
                turn[LANES + lane] = (float) sin;
                double next = cos * stepCos - sin * stepSin;
                sin = cos * stepSin + sin * stepCos;
                cos = next;
            }
            int start = at + line * lineStride - done;
            if (gather(values.re(), start, stride, count, lineStride, LINE)
                            + gather(values.im(), start, stride, count, lineStride, LINE + LANES)
                    == 0) {
                continue;
            }
            forward.run(work, spectrum);
            ramp();
            back.run(work, spectrum);
            scatter(LINE, values.re(), start, stride, count, lineStride);
            scatter(LINE + LANES, values.im(), start, stride, count, lineStride);
        }
    }

    /** Returns 0 if the lines are empty, as many beside the head are, and else 1. */
    private int gather(float[] source, int at, int stride, int count, int lineStride, int to) {
        if (lineStride == 1 && count == LANES) {
            FloatVector largest = broadcast(F, 0);
            for (int i = 0; i < n; i++) {
                FloatVector point = fromArray(F, source, at + i * stride);
                point.intoArray(work, to + i * POINT);
                largest = largest.add(point.abs());
            }
            return largest.eq(0).allTrue() ? 0 : 1;
        }
        int bits = 0;
        for (int lane = 0; lane < LANES; lane++) {
            if (stride == 1 && lane < count) {
                bits |= gatherRow(source, at + lane * lineStride, to + lane);
            } else {
                for (int i = 0; i < n; i++) {
                    float value = lane < count ? source[at + lane * lineStride + i * stride] : 0;
                    work[to + i * POINT + lane] = value;
                    bits |= Float.floatToRawIntBits(value);
                }
            }
        }
        return bits << 1 == 0 ? 0 : 1;
    }

    /** With constant strides the compiler drops the range checks, which would cost more than the copy. */
    private int gatherRow(float[] source, int from, int to) {
        float[] target = work;
        for (int i = 0; i < n; i++) {
            target[to + i * POINT] = source[from + i];
        }
        int first = 0;
        while (first < n && source[from + first] == 0) {
            first++;
        }
        return first < n ? 1 : 0;
    }

    private void scatterRow(int from, float[] target, int to) {
        float[] source = work;
        for (int i = 0; i < n; i++) {
            target[to + i] = source[from + i * POINT];
        }
    }

    private void scatter(int from, float[] target, int at, int stride, int count, int lineStride) {
        if (lineStride == 1 && count == LANES) {
            for (int i = 0; i < n; i++) {
                fromArray(F, work, from + i * POINT).intoArray(target, at + i * stride);
            }
            return;
        }
        for (int lane = 0; lane < count; lane++) {
            if (stride == 1) {
                scatterRow(from + lane, target, at + lane * lineStride);
            } else {
                for (int i = 0; i < n; i++) {
                    target[at + lane * lineStride + i * stride] = work[from + i * POINT + lane];
                }
            }
        }
    }

    /** Turns frequency k by k turns, working outwards from 0 on both sides, and scales for the inverse transform. */
    private void ramp() {
        FloatVector stepCos = fromArray(F, turn, 0);
        FloatVector stepSin = fromArray(F, turn, LANES);
        FloatVector cos = broadcast(F, 1f / n);
        FloatVector sin = broadcast(F, 0);
        for (int k = 0; 2 * k <= n; k++) {
            if (2 * k < n) {
                int up = spectrum + k * POINT;
                FloatVector re = fromArray(F, work, up);
                FloatVector im = fromArray(F, work, up + LANES);
                re.mul(cos).sub(im.mul(sin)).intoArray(work, up);
                re.fma(sin, im.mul(cos)).intoArray(work, up + LANES);
            }
            if (k > 0) {
                int down = spectrum + (n - k) * POINT;
                FloatVector re = fromArray(F, work, down);
                FloatVector im = fromArray(F, work, down + LANES);
                re.fma(cos, im.mul(sin)).intoArray(work, down);
                im.mul(cos).sub(re.mul(sin)).intoArray(work, down + LANES);
            }
            FloatVector next = cos.mul(stepCos).sub(sin.mul(stepSin));
            sin = cos.fma(stepSin, sin.mul(stepCos));
            cos = next;
        }
    }
}
