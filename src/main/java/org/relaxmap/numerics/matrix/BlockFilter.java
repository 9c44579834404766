package org.relaxmap.numerics.matrix;

import java.util.Arrays;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.kernel.LaneMatrix;

/**
 * Shrinks blocks of several real channels under a Gaussian scale mixture, one block in each lane. The channels come in
 * groups. Each block has a covariance across the channels of each group, and each of its samples has a scale of its
 * own. A block's result does not depend on the others in its batch. For one thread.
 */
public final class BlockFilter {
    /** A sample's scale is drawn towards 1 as if this many more channels had shown the block's mean energy. */
    private static final float PRIOR_CHANNELS = 4;

    private final Kernels kernels;
    private final int lanes;
    private final int channels;
    private final LaneMatrix[] groups;
    private final LaneMatrix components;
    private final LaneEigen eigen;
    private final float[] scales;
    private final float[] perLane;
    private final int[] sizes;

    /** For each queued sample, its index in a channel and its slot in a row of a group. */
    private final int[] indices;

    private final int[] slots;
    /** For each place in a block, the run of sixteen values that it last lay in, which is as long as a cache line. */
    private final int[] lastRun;

    /** The samples that begin such a run fill the queue from its start, and the others from its end. */
    private int leading;

    private int firstFollowing;
    private int queuedBlocks;

    public BlockFilter(Kernels kernels, int groupCount, int channels, int blockSize) {
        this.kernels = kernels;
        this.channels = channels;
        lanes = kernels.lanes();
        groups = new LaneMatrix[groupCount];
        Arrays.setAll(groups, _ -> samples(blockSize));
        components = samples(blockSize);
        eigen = new LaneEigen(kernels, channels);
        scales = new float[blockSize * lanes];
        perLane = new float[lanes];
        sizes = new int[lanes];
        indices = new int[blockSize * lanes];
        slots = new int[blockSize * lanes];
        lastRun = new int[blockSize];
        firstFollowing = slots.length;
    }

    private LaneMatrix samples(int blockSize) {
        // One more entry in each row keeps the rows out of each other's cache sets.
        return LaneMatrix.zeros(channels, blockSize, 1, lanes);
    }

    /** Queues the block at the first {@code size} of these indices, and says whether the batch is now full. */
    public boolean add(int[] block, int size) {
        for (int i = 0; i < size; i++) {
            int run = block[i] >> 4;
            int at = run == lastRun[i] || (i > 0 && run == lastRun[i - 1]) ? --firstFollowing : leading++;
            lastRun[i] = run;
            indices[at] = block[i];
            slots[at] = i * lanes + queuedBlocks;
        }
        sizes[queuedBlocks++] = size;
        return queuedBlocks == lanes;
    }

    /**
     * Shrinks the queued blocks of {@code values}, which is [group][channel][index], and empties the batch. A component
     * whose expected square is E gets the prior variance σ² = E/2 + √(E²/4 + E × spread), and the factor σ² / (σ² + noise).
     */
    public void flush(float[][][] values, float noise, float spread) {
        if (queuedBlocks == 0) {
            return;
        }
        // With a group's misses together, the cache fetches many lines at once. Those of all groups would evict each
        // other.
        for (int g = 0; g < groups.length; g++) {
            if (leading < firstFollowing) {
                groups[g].clear();
            }
            gather(values[g], groups[g], 0, leading);
            gather(values[g], groups[g], firstFollowing, indices.length);
        }
        estimateScales();
        LaneMatrix covariance = eigen.matrix();
        for (int g = 0; g < groups.length; g++) {
            kernels.multiply(groups[g], groups[g].transposed(), covariance);
            LaneMatrix vectors = eigen.solve();
            kernels.multiply(vectors, groups[g], components);
            for (int k = 0; k < channels; k++) {
                for (int lane = 0; lane < queuedBlocks; lane++) {
                    float energy = covariance.data()[covariance.index(k, k) + lane];
                    perLane[lane] = energy > 0 ? energy / sizes[lane] : 0;
                }
                kernels.shrink(components.data(), components.index(k, 0), perLane, scales, noise, spread);
            }
            kernels.multiply(vectors.transposed(), components, groups[g]);
            scatter(groups[g], values[g], 0, leading);
            scatter(groups[g], values[g], firstFollowing, indices.length);
        }
        leading = 0;
        firstFollowing = indices.length;
        queuedBlocks = 0;
    }

    private void estimateScales() {
        Arrays.fill(scales, 0);
        for (LaneMatrix group : groups) {
            for (int channel = 0; channel < channels; channel++) {
                kernels.addSquares(group.data(), group.index(channel, 0), scales);
            }
        }
        float trust = groups.length * channels / (groups.length * channels + PRIOR_CHANNELS);
        for (int lane = 0; lane < queuedBlocks; lane++) {
            float total = Float.MIN_NORMAL;
            for (int i = lane; i < scales.length; i += lanes) {
                total += scales[i];
            }
            for (int i = lane; i < scales.length; i += lanes) {
                scales[i] = 1 - trust + trust * sizes[lane] * (scales[i] / total);
            }
        }
    }

    private void gather(float[][] values, LaneMatrix group, int from, int to) {
        float[] target = group.data();
        for (int channel = 0; channel < channels; channel++) {
            float[] source = values[channel];
            for (int i = from, row = group.index(channel, 0); i < to; i++) {
                target[row + slots[i]] = source[indices[i]];
            }
        }
    }

    private void scatter(LaneMatrix group, float[][] values, int from, int to) {
        float[] source = group.data();
        for (int channel = 0; channel < channels; channel++) {
            float[] target = values[channel];
            for (int i = from, row = group.index(channel, 0); i < to; i++) {
                target[indices[i]] = source[row + slots[i]];
            }
        }
    }
}
