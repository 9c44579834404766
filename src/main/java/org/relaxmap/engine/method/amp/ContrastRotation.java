package org.relaxmap.engine.method.amp;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Taps;
import org.relaxmap.numerics.matrix.ChannelMixer;
import org.relaxmap.numerics.wavelet.Wavelet;

/**
 * The Karhunen-Loève rotation across contrasts, which gathers the anatomy that they share into a few components, the
 * strongest first. Real and imaginary parts each have their own.
 */
final class ContrastRotation {
    private final Compute compute;
    private final CoefficientSample sample;
    private final List<ChannelMixer> mixers;
    private final RealMatrix[] toComponents = new RealMatrix[2];

    /** It learns from this sample of the wavelet coefficients. */
    ContrastRotation(Compute compute, int contrasts, CoefficientSample sample) {
        this.compute = compute;
        this.sample = sample;
        mixers = compute.perWorker(() -> new ChannelMixer(compute.kernels(), contrasts));
    }

    private RealMatrix principalAxes(float[][] channels) {
        int count = sample.indices().length;
        float[][] values = new float[channels.length][count];
        for (int c = 0; c < channels.length; c++) {
            for (int i = 0; i < count; i++) {
                values[c][i] = (float) Math.sqrt(sample.weights()[i]) * channels[c][sample.indices()[i]];
            }
        }
        RealMatrix covariance = MatrixUtils.createRealMatrix(channels.length, channels.length);
        for (int a = 0; a < channels.length; a++) {
            for (int b = 0; b <= a; b++) {
                double product = compute.kernels().dot(values[a], 0, values[b], 0, count);
                covariance.setEntry(a, b, product);
                covariance.setEntry(b, a, product);
            }
        }
        // Images of nothing have no axes, and those of a run that diverges are for its monitor to refuse.
        double trace = covariance.getTrace();
        return trace > 0 && Double.isFinite(trace)
                ? new EigenDecomposition(covariance).getVT()
                : MatrixUtils.createRealIdentityMatrix(channels.length);
    }

    /** Learns the rotation that suits what this wavelet gave, and applies it. */
    void apply(Images coefficients, Wavelet wavelet) {
        compute.parallel().forEach(2, part -> toComponents[part] = principalAxes(channels(coefficients, part)));
        for (int part = 0; part < 2; part++) {
            mix(toComponents[part], channels(coefficients, part), wavelet);
        }
    }

    /** Undoes the last {@link #apply}. */
    void undo(Images components, Wavelet wavelet) {
        for (int part = 0; part < 2; part++) {
            mix(toComponents[part].transpose(), channels(components, part), wavelet);
        }
    }

    private void mix(RealMatrix matrix, float[][] channels, Wavelet wavelet) {
        Taps[] rows = ChannelMixer.rowsOf(matrix.getData());
        Shape box = wavelet.box();
        List<RowSpan> filled = wavelet.filledRows();
        compute.parallel().forEach(box.nx(), (worker, x) -> {
            int from = box.indexZFastest(x, filled.get(x).first(), 0);
            mixers.get(worker).mix(rows, channels, from, from + filled.get(x).count() * box.nz());
        });
    }

    private static float[][] channels(Images images, int part) {
        return IntStream.range(0, images.count())
                .mapToObj(c -> images.get(c).part(part))
                .toArray(float[][]::new);
    }
}
