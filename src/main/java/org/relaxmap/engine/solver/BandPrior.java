package org.relaxmap.engine.solver;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.matrix.BlockFilter;
import org.relaxmap.numerics.wavelet.Wavelet;

/** The prior on wavelet coefficients: Gaussian, with a covariance across contrasts that each small block learns. */
final class BandPrior {
    private static final int SMALL_EDGE = 3;
    private static final int EDGE = 4;
    private static final int EDGE_2D = 8;
    private static final double SPREAD_PER_SAMPLE = 0.006;

    /** Small blocks follow the anatomy best, but a covariance needs this many samples for each contrast. */
    private static final int SAMPLES_PER_CONTRAST = 2;

    private final Compute compute;
    private final Shape block;
    private final List<Wavelet.Band> bands;
    private final double[] coverage;
    private final List<BlockFilter> filters;

    /** A layer of blocks across a band, whose grid starts at an offset and wraps around. */
    private record Layer(int band, int x, int offsetX, int offsetY, int offsetZ) {}

    /**
     * @param coverage the mean diagonal of H AᴴA Hᵀ in each detail band
     * @param parts 2 for complex images, and 1 for real ones
     */
    BandPrior(Compute compute, Wavelet wavelet, double[] coverage, int parts, int contrasts) {
        this.compute = compute;
        this.coverage = coverage;
        bands = wavelet.detailBands();
        int edge = SAMPLES_PER_CONTRAST * contrasts <= Math.powExact(SMALL_EDGE, 3) ? SMALL_EDGE : EDGE;
        block = wavelet.box().nx() == 1 ? new Shape(1, EDGE_2D, EDGE_2D) : new Shape(edge, edge, edge);
        filters = compute.perWorker(() -> new BlockFilter(compute.kernels(), parts, contrasts, block.size()));
    }

    /**
     * A step that is {@code stretch} times longer than usual adds aliasing, which a block would take for its own variance.
     * So more is put down to noise, and weak components are spared less.
     */
    void shrink(Images coefficients, double noiseVariance, double stretch, SplittableRandom random) {
        float[][][] parts = IntStream.range(0, 2)
                .mapToObj(part -> coefficients.contrasts().stream()
                        .map(contrast -> contrast.part(part))
                        .toArray(float[][]::new))
                .toArray(float[][][]::new);
        shrink(parts, noiseVariance * Math.sqrt(stretch), noiseVariance / StrictMath.pow(stretch, 3), random);
    }

    /** {@code parts} is [part][contrast][coefficient]. */
    void shrink(float[][][] parts, double noiseVariance, SplittableRandom random) {
        shrink(parts, noiseVariance, noiseVariance, random);
    }

    private void shrink(float[][][] parts, double noiseVariance, double sparedVariance, SplittableRandom random) {
        List<Layer> layers = new ArrayList<>();
        for (int band = 0; band < bands.size(); band++) {
            Shape size = bands.get(band).size();
            int offsetX = random.nextInt(size.nx());
            int offsetY = random.nextInt(size.ny());
            int offsetZ = random.nextInt(size.nz());
            for (int x = 0; x < size.nx(); x += block.nx()) {
                layers.add(new Layer(band, x, offsetX, offsetY, offsetZ));
            }
        }
        compute.parallel()
                .forEach(
                        layers.size(),
                        (worker, i) ->
                                shrink(layers.get(i), parts, noiseVariance, sparedVariance, filters.get(worker)));
    }

    private void shrink(
            Layer layer, float[][][] parts, double noiseVariance, double sparedVariance, BlockFilter filter) {
        // Real and imaginary parts each carry half of the variance.
        float noise = (float) (noiseVariance / parts.length);
        // MacKay's evidence update divides by the coverage itself. A block's few samples overstate its weak
        // components, which the root and the factor offset.
        float spread = (float)
                (SPREAD_PER_SAMPLE * block.size() * sparedVariance / parts.length / Math.sqrt(coverage[layer.band]));
        Shape size = bands.get(layer.band).size();
        int[] indices = new int[block.size()];
        for (int y = 0; y < size.ny(); y += block.ny()) {
            for (int z = 0; z < size.nz(); z += block.nz()) {
                int count = locate(layer, y, z, indices);
                if (holdsSignal(parts[0][0], indices, count) && filter.add(indices, count)) {
                    filter.flush(parts, noise, spread);
                }
            }
        }
        filter.flush(parts, noise, spread);
    }

    private int locate(Layer layer, int firstY, int firstZ, int[] indices) {
        Wavelet.Band band = bands.get(layer.band);
        Shape size = band.size();
        int count = 0;
        for (int x = layer.x; x < Math.min(layer.x + block.nx(), size.nx()); x++) {
            for (int y = firstY; y < Math.min(firstY + block.ny(), size.ny()); y++) {
                int row = band.index(wrap(x + layer.offsetX, size.nx()), wrap(y + layer.offsetY, size.ny()), 0);
                for (int z = firstZ; z < Math.min(firstZ + block.nz(), size.nz()); z++) {
                    indices[count++] = row + wrap(z + layer.offsetZ, size.nz());
                }
            }
        }
        return count;
    }

    private static int wrap(int index, int length) {
        return index < length ? index : index - length;
    }

    /** Coefficients are exactly zero away from the support. */
    private static boolean holdsSignal(float[] values, int[] indices, int count) {
        for (int i = 0; i < count; i++) {
            if (values[indices[i]] != 0) {
                return true;
            }
        }
        return false;
    }
}
