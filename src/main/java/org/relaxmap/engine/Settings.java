package org.relaxmap.engine;

import org.jspecify.annotations.Nullable;

/**
 * How to reconstruct. Null leaves a choice to the method.
 *
 * @param maxIterations 1 or more; for {@code grasp}, its rounds
 * @param waveletOrder the Daubechies order, 1 to 10, for {@code amp-pe}, {@code l1} and {@code grasp}
 * @param damping for {@code amp-pe}, the share of each update that is taken, above 0 and up to 1
 * @param l1Threshold for {@code l1}, the weight of the prior in noise standard deviations, above 0
 * @param virtualCoils how many compressed coils to keep, 1 or more
 * @param keepImages whether to return the magnitude images even when there are maps
 * @param threads never changes the result
 */
public record Settings(
        Method method,
        @Nullable Integer maxIterations,
        @Nullable Integer waveletOrder,
        @Nullable Double damping,
        @Nullable Double l1Threshold,
        @Nullable Integer virtualCoils,
        boolean keepImages,
        int threads) {
    public static Settings of(Method method) {
        return new Settings(
                method,
                null,
                null,
                null,
                null,
                null,
                false,
                Runtime.getRuntime().availableProcessors());
    }
}
