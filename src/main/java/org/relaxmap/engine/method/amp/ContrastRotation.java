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
import org.relaxmap.numerics.matrix.ChannelMixer;
import org.relaxmap.numerics.wavelet.Wavelet;

/**
 * The Karhunen-Loève rotation across contrasts, which gathers the anatomy that they share into a few components, the
 * strongest first. Real and imaginary parts each have their own.
 */
final class ContrastRotation {
    private final Compute compute;
    private final Shape box;
    private final List<RowSpan> filled;
    private final RealMatrix[] toComponents = new RealMatrix[2];

    /** Learns from a sample of the wavelet coefficients. */
    ContrastRotation(Compute compute, Images coefficients, Wavelet wavelet, CoefficientSample sample) {
        this.compute = compute;
        box = wavelet.box();
        filled = wavelet.filledRows();
        compute.parallel().forEach(2, part -> toComponents[part] = principalAxes(channels(coefficients, part), sample));
    }

    private RealMatrix principalAxes(float[][] channels, CoefficientSample sample) {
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

    void apply(Images coefficients) {
        for (int part = 0; part < 2; part++) {
            mix(toComponents[part], coefficients, part);
        }
    }

    void undo(Images components) {
        for (int part = 0; part < 2; part++) {
            mix(toComponents[part].transpose(), components, part);
        }
    }

    private void mix(RealMatrix matrix, Images images, int part) {
        float[][] channels = channels(images, part);
        var mixers = compute.perWorker(() -> new ChannelMixer(compute.kernels(), matrix.getData()));
        compute.parallel()
                .forEach(
                        box.nx(),
                        (worker, x) -> mixers.get(worker)
                                .mix(
                                        channels,
                                        box.indexZFastest(x, filled.get(x).first(), 0),
                                        box.indexZFastest(x, filled.get(x).end(), 0)));
    }

    private static float[][] channels(Images images, int part) {
        return IntStream.range(0, images.count())
                .mapToObj(c -> images.get(c).part(part))
                .toArray(float[][]::new);
    }
}
