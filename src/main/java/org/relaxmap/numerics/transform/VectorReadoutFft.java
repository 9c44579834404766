package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.transform.LaneFft.POINT;

import java.util.Arrays;
import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.ComplexMatrix;

/** A {@link ReadoutFft} with a coil in each lane. */
final class VectorReadoutFft implements ReadoutFft {
    private static final int LINE = Aligned.START;

    private final int samples;
    private final int coils;
    private final int[] positions;
    private final int profile;
    private final float[] work;
    private final LaneFft fft;

    /** Returns the interface, so that this class is linked only where it runs. */
    static ReadoutFft create(int samples, int coils, int[] positions) {
        return new VectorReadoutFft(samples, coils, positions);
    }

    private VectorReadoutFft(int samples, int coils, int[] positions) {
        this.samples = samples;
        this.coils = coils;
        this.positions = positions;
        profile = LINE + samples * POINT;
        work = Aligned.floats(2 * samples * POINT);
        fft = LaneFft.outward(samples, LaneFft.centred(samples, -1, LINE)).route(LaneFft.centred(samples, 1, 0));
    }

    @Override
    public void transform(float[] line, ComplexMatrix target) {
        for (int first = 0; first < coils; first += LANES) {
            int count = Math.min(LANES, coils - first);
            if (count < LANES) {
                Arrays.fill(work, LINE, profile, 0);
            }
            for (int lane = 0; lane < count; lane++) {
                fillLane(line, 2 * samples * (first + lane), LINE + lane);
            }
            fft.run(work, profile);
            keep(target.data(), target.index(0, first), target.rowStride(), target.toImaginary());
        }
    }

    private void fillLane(float[] line, int from, int to) {
        float[] points = work;
        for (int i = 0; i < 2 * samples; i++) {
            points[to + i * LANES] = line[from + i];
        }
    }

    private void keep(float[] target, int to, int stride, int toImaginary) {
        for (int x = 0; x < positions.length; x++) {
            int from = profile + positions[x] * POINT;
            fromArray(F, work, from).intoArray(target, to + x * stride);
            fromArray(F, work, from + LANES).intoArray(target, to + x * stride + toImaginary);
        }
    }
}
