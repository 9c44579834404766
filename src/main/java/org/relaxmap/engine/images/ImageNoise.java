package org.relaxmap.engine.images;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.GaussianBlur;

/**
 * The noise of magnitude images. Its size is how far a run's second echo lies from the decay between the first and the
 * third, which needs no air and no flip angle. Parallel imaging and the scanner's shading make it vary across the head.
 *
 * @param sd in each voxel, of one real part of one channel
 * @param typicalSd its median in the tissue
 * @param channels how many were added in squares: 1 for Rician noise
 */
public record ImageNoise(float[] sd, double typicalSd, double channels) {
    private static final int ECHOES = 3;
    private static final int MIN_VOXELS = 200;

    /** What the model misses is smooth, and cancels between voxels so far apart. Interpolation ties nearer ones. */
    private static final int APART = 2;

    private static final double BLUR_MM = 6;

    /** Of the size of a normal variable, over its deviation. */
    static final double MEDIAN_SIZE = 0.6745;

    private static final double MEAN_SIZE = 0.7979;

    /** In typical deviations. More is flow or fat. */
    private static final double MAX_SIZE = 6;

    /** Where less than this share of the neighbours is tissue, the typical noise takes over. */
    private static final double SPARSE = 0.02;

    /** Of the dimmest tissue. Less is rounding, in images that were computed. */
    private static final double NEGLIGIBLE = 1e-4;

    /** Empty without a run of three echoes, or where the images show no noise. */
    public static Optional<ImageNoise> measure(Compute compute, GivenImages images, Optional<Air> air) {
        List<Decay> decays = IntStream.range(0, images.runs().size())
                .filter(run -> images.runs().get(run).size() >= ECHOES)
                .mapToObj(run -> new Decay(images, run))
                .toList();
        int[] sample = images.sample();
        double[] sizes = decays.stream()
                .flatMapToDouble(decay -> Arrays.stream(sample).mapToDouble(decay::noiseSize))
                .filter(Double::isFinite)
                .toArray();
        if (sizes.length < MIN_VOXELS) {
            return Optional.empty();
        }
        double typical = new Quantiles(IntStream.range(0, sizes.length), i -> sizes[i]).median() / MEDIAN_SIZE;
        if (typical <= NEGLIGIBLE * decays.getFirst().dimmest) {
            return Optional.empty();
        }
        return Optional.of(new ImageNoise(
                local(compute, images, decays, typical),
                typical,
                air.map(Air::channels).orElse(1.0)));
    }

    private static float[] local(Compute compute, GivenImages images, List<Decay> decays, double typical) {
        Shape box = images.box();
        float[] sizes = new float[box.size()];
        float[] counts = new float[box.size()];
        compute.parallel().forEach(box.nx(), x -> {
            for (Decay decay : decays) {
                for (int i = box.indexZFastest(x, 0, 0), end = i + box.planeSize(); i < end; i++) {
                    double size = decay.noiseSize(i);
                    if (Double.isFinite(size)) {
                        sizes[i] += (float) Math.min(size / typical, MAX_SIZE);
                        counts[i]++;
                    }
                }
            }
        });
        Vec3 voxelMm = images.scan().geometry().voxelSizeMm();
        var blur = new GaussianBlur(
                compute.kernels(), box, inVoxels(voxelMm.x()), inVoxels(voxelMm.y()), inVoxels(voxelMm.z()));
        float[] sd = new float[box.size()];
        blur.apply(sizes, sd);
        float[] weights = sizes;
        blur.apply(counts, weights);
        for (int i = 0; i < sd.length; i++) {
            sd[i] = (float) (typical * (sd[i] / MEAN_SIZE + SPARSE) / (weights[i] + SPARSE));
        }
        return sd;
    }

    /** Enough voxels for a steady mean, however large or small they are. */
    private static double inVoxels(double voxelMm) {
        return Math.clamp(BLUR_MM / voxelMm, 3, 10);
    }

    /**
     * Replaces each magnitude by the signal whose noisy magnitude has that mean. Otherwise the late echoes level off, and
     * R2* comes out too low.
     */
    public void removeFloor(Compute compute, List<float[]> magnitudes) {
        compute.parallel().forEach(magnitudes.size(), c -> {
            float[] image = magnitudes.get(c);
            for (int i = 0; i < image.length; i++) {
                image[i] = (float) (sd[i] * signal(image[i] / sd[i], channels));
            }
        });
    }

    /** The mean square is the signal's and 2 for each channel. The variance falls from 1 to about a half at the floor. */
    static double signal(double mean, double channels) {
        double square = mean * mean;
        double left = square + (1 - channels / square) - 2 * channels;
        return mean > 0 && left > 0 ? Math.sqrt(left) : 0;
    }

    /** The first three echoes of a run. */
    private static final class Decay {
        final float[] first;
        final float[] second;
        final float[] third;
        final double dimmest;

        /** How far the second echo lies along the way from the first to the third. */
        final double along;

        final int stride;

        Decay(GivenImages images, int run) {
            List<float[]> echoes = images.runs().get(run);
            List<Double> times = images.scan().protocol().excitations().get(run).echoTimesMs();
            first = echoes.get(0);
            second = echoes.get(1);
            third = echoes.get(2);
            dimmest = images.dimmest(first);
            along = (times.get(1) - times.get(0)) / (times.get(2) - times.get(0));
            Shape box = images.box();
            stride = APART * (box.nx() > APART ? box.planeSize() : 1);
        }

        /** The size of one sample of the noise, or NaN outside the tissue. */
        double noiseSize(int voxel) {
            return voxel + stride < first.length
                    ? Math.abs(misfit(voxel) - misfit(voxel + stride)) / Math.sqrt(2)
                    : Double.NaN;
        }

        private double misfit(int voxel) {
            double early = first[voxel];
            double late = third[voxel];
            if (early + second[voxel] + late < ECHOES * dimmest || early == 0 || late == 0) {
                return Double.NaN;
            }
            double expected = early * StrictMath.pow(late / early, along);
            double byEarly = (1 - along) * expected / early;
            double byLate = along * expected / late;
            return (second[voxel] - expected) / Math.sqrt(1 + byEarly * byEarly + byLate * byLate);
        }
    }
}
