package org.relaxmap.engine.images;

import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.solver.MagnitudeDenoiser;

/**
 * What is done about the noise of given images, in place of a method.
 *
 * @param estimates for the report
 * @param account a sentence for the user
 */
public record NoiseRemoval(Map<String, Object> estimates, String account) {
    /** In place. The runs must be aligned, since the prior is shared between them. */
    public static NoiseRemoval apply(
            Compute compute,
            GivenImages images,
            Optional<ImageNoise> measured,
            boolean denoise,
            DoubleConsumer progress) {
        if (measured.isEmpty()) {
            return new NoiseRemoval(
                    Map.of("denoised", false),
                    "The images were fitted as they are, since their noise could not be measured: that takes a run of three echoes.");
        }
        ImageNoise noise = measured.orElseThrow();
        if (denoise) {
            MagnitudeDenoiser.denoise(compute, images.box(), images.magnitudes(), noise.sd(), progress);
        }
        noise.removeFloor(compute, images.magnitudes());
        return new NoiseRemoval(
                Map.of("denoised", denoise, "noiseSd", noise.typicalSd(), "noiseChannels", noise.channels()),
                "The images were fitted after " + (denoise ? "denoising, and " : "")
                        + "removing the floor of their noise.");
    }
}
