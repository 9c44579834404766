package org.relaxmap.engine.images;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.errors.ErrorModel;
import org.relaxmap.engine.errors.ErrorModel.Smoothing;
import org.relaxmap.engine.errors.ImageErrors;
import org.relaxmap.engine.solver.MagnitudeDenoiser;

/**
 * What is done about the noise of given images, in place of a method.
 *
 * @param estimates for the report
 * @param account a sentence for the user
 * @param errors empty for images that show no noise at all
 */
public record NoiseRemoval(Map<String, Object> estimates, String account, Optional<ImageErrors> errors) {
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
                    "The images were fitted as they are, since their noise could not be measured: that takes a run of three echoes.",
                    errorsFromTexture(images));
        }
        ImageNoise noise = measured.orElseThrow();
        if (denoise) {
            MagnitudeDenoiser.denoise(compute, images.box(), images.magnitudes(), noise.sd(), progress);
        }
        noise.removeFloor(compute, images.magnitudes());
        return new NoiseRemoval(
                Map.of("denoised", denoise, "noiseSd", noise.typicalSd(), "noiseChannels", noise.channels()),
                "The images were fitted after " + (denoise ? "denoising, and " : "")
                        + "removing the floor of their noise.",
                Optional.of(new ImageErrors(
                        noise.sd(), ErrorModel.ofImages(denoise ? Smoothing.GENTLE : Smoothing.NONE), false)));
    }

    private static Optional<ImageErrors> errorsFromTexture(GivenImages images) {
        return TextureNoise.sd(images).stream().boxed().findAny().map(sd -> {
            float[] everywhere = new float[images.box().size()];
            Arrays.fill(everywhere, sd.floatValue());
            return new ImageErrors(everywhere, ErrorModel.ofImages(Smoothing.NONE), false);
        });
    }
}
