package org.relaxmap.engine.images;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;

/**
 * What the images show where there is nothing but noise.
 *
 * @param channels how many were added in squares
 * @param levels for each run of several echoes, the root mean square of its noise
 */
public record Air(double channels, List<Double> levels) {
    private static final double DARKEST_PERCENT = 15;
    private static final int MIN_VOXELS = 300;

    /** Noise does not decay, so a larger ratio of the first echo's power to the last one's shows tissue or ghosts. */
    private static final double STEADY = 1.2;

    /** More is thin tissue between dark neighbours. One such voxel in a thousand would pass for many channels. */
    private static final double MAX_OVER_MEDIAN = 3;

    /** A phantom may hardly decay either, so air must also stay below this share of the bright voxels. */
    private static final double MAX_LEVEL = 0.4;

    private static final double BRIGHT_PERCENT = 95;

    /** Fewer are one, within what the estimate can tell. */
    private static final double SEVERAL = 1.25;

    private static final double MAX_CHANNELS = 64;

    /** Empty if there is no air, or it has been masked. */
    public static Optional<Air> of(GivenImages images) {
        List<List<float[]>> runs =
                images.runs().stream().filter(run -> run.size() > 1).toList();
        int[] voxels = darkest(images);
        if (runs.isEmpty()
                || voxels.length < MIN_VOXELS
                || !runs.stream().allMatch(run -> isNoise(images, run, voxels))) {
            return Optional.empty();
        }
        // The power of L channels has a variance of its squared mean over L, whatever the size of the noise.
        double products = 0;
        double variances = 0;
        for (List<float[]> run : runs) {
            for (int e = 1; e < run.size(); e++) {
                for (int i : voxels) {
                    double one = square(run.get(e - 1)[i]);
                    double next = square(run.get(e)[i]);
                    products += one * next;
                    variances += square(one - next) / 2;
                }
            }
        }
        double channels = products / variances;
        if (!(channels < 2 * MAX_CHANNELS)) {
            return Optional.empty();
        }
        return Optional.of(new Air(
                channels < SEVERAL ? 1 : Math.min(channels, MAX_CHANNELS),
                runs.stream()
                        .map(run -> Math.sqrt(power(run.getLast(), voxels)))
                        .toList()));
    }

    /** They are chosen by their neighbours, since their own values would then be lower than the noise's. */
    private static int[] darkest(GivenImages images) {
        Shape box = images.box();
        int reach = 2 * (box.nx() > 4 ? box.planeSize() : 1);
        int[] sample = Arrays.stream(images.sample())
                .filter(i -> i >= reach && i + reach < box.size())
                .filter(i -> total(images, i - reach) > 0 && total(images, i) > 0 && total(images, i + reach) > 0)
                .toArray();
        double[] around = Arrays.stream(sample)
                .mapToDouble(i -> total(images, i - reach) + total(images, i + reach))
                .toArray();
        double limit = new Quantiles(IntStream.range(0, around.length), k -> around[k]).at(DARKEST_PERCENT);
        int[] dark = IntStream.range(0, sample.length)
                .filter(k -> around[k] <= limit)
                .map(k -> sample[k])
                .toArray();
        double ceiling = MAX_OVER_MEDIAN * new Quantiles(IntStream.of(dark), i -> total(images, i)).median();
        return IntStream.of(dark).filter(i -> total(images, i) < ceiling).toArray();
    }

    private static double total(GivenImages images, int voxel) {
        return images.magnitudes().stream().mapToDouble(image -> image[voxel]).sum();
    }

    private static boolean isNoise(GivenImages images, List<float[]> run, int[] voxels) {
        double first = power(run.getFirst(), voxels);
        double last = power(run.getLast(), voxels);
        float[] image = run.getFirst();
        double bright = new Quantiles(Arrays.stream(images.sample()), i -> image[i]).at(BRIGHT_PERCENT);
        return first < STEADY * last && last < STEADY * first && Math.sqrt(first) < MAX_LEVEL * bright;
    }

    private static double power(float[] image, int[] voxels) {
        return Arrays.stream(voxels)
                .mapToDouble(i -> square(image[i]))
                .average()
                .orElse(0);
    }

    private static double square(double value) {
        return value * value;
    }
}
