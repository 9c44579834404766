package org.relaxmap.engine.images;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.numerics.Quantiles;

/** Looks for images that are out of order or on different scales, which their files cannot show. */
public final class ImageFindings {
    /** From one echo to the next, in the median voxel. Fat and water beat, but in few voxels of a head. */
    private static final double RISE = 1.1;

    /** The ratio of two runs' noise that chance and ghosts do not give. */
    private static final double UNLIKE_NOISE = 1.15;

    /** More than a second average or twice the bandwidth would give. */
    private static final double UNLIKE_SCALE = 1.5;

    private ImageFindings() {}

    public static List<Finding> list(GivenImages images, Optional<Air> air) {
        List<Finding> findings = new ArrayList<>();
        double rise = images.runs().stream()
                .mapToDouble(run -> largestRise(images, run))
                .max()
                .orElseThrow();
        if (rise > RISE) {
            String detail = String.format(
                    Locale.ROOT,
                    "An echo is %.0f %% brighter than the one before it, so R2* is wrong. Check that the images are in the order of their echo times, and that all have their scaling. A shell puts echo 10 before echo 2.",
                    100 * (rise - 1));
            findings.add(Finding.of(FindingKind.SIGNAL_RISES, Severity.DOUBTFUL, detail)
                    .with("ratio", rise));
        }
        double ratio = air.map(found -> Collections.max(found.levels()) / Collections.min(found.levels()))
                .orElse(1.0);
        if (ratio > UNLIKE_NOISE) {
            String detail = String.format(
                    Locale.ROOT,
                    "The noise of one run is %.2f times that of another. Unless their averages or bandwidths differ, their images are on different scales, and T1 is wrong. Convert them again with their scaling, and keep one receiver gain for all runs.",
                    ratio);
            findings.add(Finding.of(
                            FindingKind.IMAGES_UNLIKE,
                            ratio > UNLIKE_SCALE ? Severity.DOUBTFUL : Severity.CAUTION,
                            detail)
                    .with("ratio", ratio));
        }
        return findings;
    }

    private static double largestRise(GivenImages images, List<float[]> run) {
        double dimmest = images.dimmest(run.getFirst());
        int[] tissue = Arrays.stream(images.sample())
                .filter(i -> run.getFirst()[i] > dimmest)
                .toArray();
        double largest = 0;
        for (int e = 1; e < run.size() && tissue.length > 0; e++) {
            float[] before = run.get(e - 1);
            float[] after = run.get(e);
            largest = Math.max(
                    largest,
                    new Quantiles(Arrays.stream(tissue), i -> after[i] / Math.max(before[i], Float.MIN_NORMAL))
                            .median());
        }
        return largest;
    }
}
