package org.relaxmap.engine.survey;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Sampling;
import org.relaxmap.numerics.Shape;

/** The middle of every read-out: all the lines of a scan, on fewer and thicker planes. */
final class ThickPlanes implements KSpace {
    /** The share of the kept band that is tapered. Long tails would reach planes with other sensitivities. */
    private static final double TAPERED = 0.6;

    private final KSpace source;
    private final Shape shape;
    private final float[] window;

    /** One for each thread that reads. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<float[]> whole;

    static KSpace of(KSpace source, int samples) {
        return samples == source.shape().nx() ? source : new ThickPlanes(source, samples);
    }

    private ThickPlanes(KSpace source, int samples) {
        this.source = source;
        shape = new Shape(samples, source.shape().ny(), source.shape().nz());

        whole = ThreadLocal.withInitial(source::newLine);
        double[] taper = new double[samples];
        Arrays.setAll(taper, k -> {
            int fromCentre = Math.abs(k - samples / 2);
            double inTaper = (2.0 * fromCentre / (samples + 1) - (1 - TAPERED)) / TAPERED;
            return StrictMath.cos(Math.PI / 2 * Math.max(0, inTaper));
        });
        // The noise keeps its variance.
        double rms = Math.sqrt(Arrays.stream(taper).map(w -> w * w).average().orElseThrow());
        window = new float[2 * samples];
        for (int i = 0; i < window.length; i++) {
            window[i] = (float) (taper[i / 2] / rms);
        }
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int coils() {
        return source.coils();
    }

    @Override
    public List<Sampling> samplings() {
        return source.samplings();
    }

    @Override
    public void read(int contrast, int ky, int kz, float[] samples) {
        float[] line = whole.get();
        source.read(contrast, ky, kz, line);
        int nx = source.shape().nx();
        for (int coil = 0; coil < coils(); coil++) {
            int from = 2 * (coil * nx + nx / 2 - shape.nx() / 2);
            for (int i = 0; i < window.length; i++) {
                samples[coil * window.length + i] = window[i] * line[from + i];
            }
        }
    }
}
