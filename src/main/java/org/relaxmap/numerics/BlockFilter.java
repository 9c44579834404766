package org.relaxmap.numerics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Filters blocks of several real channels in the eigenbasis of each block's own covariance across the channels, one
 * block in each lane. A block's result does not depend on the others in its batch. For one thread.
 */
public final class BlockFilter {
    private static final int SWEEPS = Integer.getInteger("sweeps", 4);

    private final Kernels kernels;
    private final int lanes;
    private final int channels;
    private final LaneMatrix samples;
    private final LaneMatrix filtered;
    private final LaneMatrix covariance;
    private final LaneMatrix vectors;
    private final LaneMatrix weighted;
    private final int[] sizes;

    /** For each queued sample, its index in a channel and its slot in a row of {@code samples}. */
    private final int[] indices;

    private final int[] slots;
    private int queuedSamples;
    private int queuedBlocks;

    public BlockFilter(Kernels kernels, int channels, int blockSize) {
        this.kernels = kernels;
        this.channels = channels;
        lanes = kernels.lanes();
        // One more entry in each row keeps the rows out of each other's cache sets.
        int rowStride = (blockSize + 1) * lanes;
        samples = new LaneMatrix(new float[channels * rowStride], 0, channels, blockSize, rowStride, lanes);
        filtered = new LaneMatrix(new float[channels * rowStride], 0, channels, blockSize, rowStride, lanes);
        covariance = LaneMatrix.zeros(channels, channels, lanes);
        vectors = LaneMatrix.zeros(channels, channels, lanes);
        weighted = LaneMatrix.zeros(channels, channels, lanes);
        sizes = new int[lanes];
        indices = new int[blockSize * lanes];
        slots = new int[blockSize * lanes];
    }

    /** Queues the block at the first {@code size} of these indices, and says whether the batch is now full. */
    public boolean add(int[] block, int size) {
        for (int i = 0; i < size; i++) {
            indices[queuedSamples] = block[i];
            slots[queuedSamples++] = i * lanes + queuedBlocks;
        }
        sizes[queuedBlocks++] = size;
        return queuedBlocks == lanes;
    }

    /** Empties the batch. */
    public void clear() {
        queuedSamples = 0;
        queuedBlocks = 0;
    }

    /** Filters the queued blocks in place. {@code gain} maps a component's mean square to its factor. */
    public void apply(float[][] values, DoubleUnaryOperator gain) {
        if (queuedBlocks == 0) {
            return;
        }
        gather(values);
        kernels.multiply(samples, samples.transposed(), covariance);
        diagonalise();
        for (int k = 0; k < channels; k++) {
            for (int lane = 0; lane < queuedBlocks; lane++) {
                double energy = Math.max(0, covariance.data()[covariance.index(k, k) + lane]);
                float factor = (float) gain.applyAsDouble(energy / sizes[lane]);
                for (int j = 0, at = vectors.index(k, 0) + lane; j < channels; j++, at += lanes) {
                    weighted.data()[at] = factor * vectors.data()[at];
                }
            }
        }
        kernels.multiply(vectors.transposed(), weighted, covariance);
        kernels.multiply(covariance, samples, filtered);
        scatter(values);
    }

    private void diagonalise() {
        Arrays.fill(vectors.data(), 0);
        for (int k = 0; k < channels; k++) {
            Arrays.fill(vectors.data(), vectors.index(k, k), vectors.index(k, k) + lanes, 1);
        }
        for (int sweep = 0; sweep < SWEEPS; sweep++) {
            for (int p = 0; p < channels; p++) {
                for (int q = p + 1; q < channels; q++) {
                    kernels.rotate(covariance.data(), vectors.data(), channels, p, q);
                }
            }
        }
    }

    private void gather(float[][] values) {
        float[] target = samples.data();
        if (queuedSamples < indices.length) {
            Arrays.fill(target, 0);
        }
        for (int channel = 0; channel < channels; channel++) {
            float[] source = values[channel];
            for (int i = 0, row = samples.index(channel, 0); i < queuedSamples; i++) {
                target[row + slots[i]] = source[indices[i]];
            }
        }
    }

    private void scatter(float[][] values) {
        float[] source = filtered.data();
        for (int channel = 0; channel < channels; channel++) {
            float[] target = values[channel];
            for (int i = 0, row = filtered.index(channel, 0); i < queuedSamples; i++) {
                target[indices[i]] = source[row + slots[i]];
            }
        }
    }
}
