package org.relaxmap.formats.picture;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import org.apache.commons.math3.stat.StatUtils;
import org.relaxmap.formats.picture.Canvas.Anchor;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Quantiles;

/** How values become colours: {@code low} to {@code high} spans the colour map. */
public record Scale(ColourMap colours, double low, double high) {
    private static final int SAMPLED_VOXELS = 100_000;
    private static final double[] ROUND_NUMBERS = {1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8, 10};
    private static final int BAR_HEIGHT = 12;
    private static final int LABEL_SIZE = 14;
    private static final int LABEL_COLOUR = 0xC8CCD2;

    /** The usual colours of this kind of map, over a range that suits these values. */
    public static Scale of(MapKind kind, Volume map) {
        return of(kind, map, map);
    }

    /** Likewise, judged by the values where {@code region} is above zero. */
    public static Scale of(MapKind kind, Volume map, Volume region) {
        double[] values = positive(map, region);
        boolean relaxation = kind.unit().equals("s") || kind.unit().equals("1/s");
        // In a relaxation map, fluid and noise lie far above tissue, and would leave it little of the range.
        return upTo(
                ColourMap.named(kind.colours()),
                relaxation
                        ? Math.min(1.2 * StatUtils.percentile(values, 99), 2.2 * StatUtils.percentile(values, 50))
                        : StatUtils.percentile(values, 97));
    }

    /** The same for every scan, unless the map's unit is arbitrary. */
    public static Scale standard(MapKind kind, Volume map, Volume region) {
        return kind.scaleTop() > 0
                ? new Scale(ColourMap.named(kind.colours()), 0, kind.scaleTop())
                : of(kind, map, region);
    }

    /** Grey, for a magnitude image. */
    public static Scale ofImage(Volume image) {
        return upTo(ColourMap.GREY, StatUtils.percentile(positive(image, image), 99.5));
    }

    /** From zero to the first round number that is not below {@code value}; to one if that is NaN. */
    public static Scale upTo(ColourMap colours, double value) {
        double decade = Math.pow(10, Math.floor(Math.log10(value)));
        double high = Arrays.stream(ROUND_NUMBERS)
                .map(n -> n * decade)
                .filter(n -> n >= value && n > 0)
                .findFirst()
                .orElse(1);
        return new Scale(colours, 0, high);
    }

    public int colourOf(double value) {
        return colours.at((value - low) / (high - low));
    }

    /** A horizontal colour bar, with its ends and middle numbered. */
    public Canvas bar(int width) {
        var canvas = new Canvas(width, BAR_HEIGHT + 2 * LABEL_SIZE);
        for (int x = 0; x < width; x++) {
            canvas.fill(x, 0, 1, BAR_HEIGHT, colours.at(x / (width - 1.0)));
        }
        Anchor[] anchors = {Anchor.START, Anchor.MIDDLE, Anchor.END};
        for (int tick = 0; tick < anchors.length; tick++) {
            int x = tick * (width - 1) / 2;
            canvas.fill(x, BAR_HEIGHT, 1, 4, LABEL_COLOUR);
            canvas.text(
                    label(low + tick * (high - low) / 2),
                    x,
                    BAR_HEIGHT + LABEL_SIZE + 1,
                    anchors[tick],
                    LABEL_SIZE,
                    LABEL_COLOUR);
        }
        return canvas;
    }

    private static String label(double value) {
        BigDecimal rounded = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
        return Math.abs(rounded.scale()) < 6 ? rounded.toPlainString() : rounded.toString();
    }

    /** A sample of the values above zero. */
    private static double[] positive(Volume volume, Volume region) {
        float[] all = volume.values();
        return Quantiles.evenSample(all.length, SAMPLED_VOXELS)
                .filter(i -> all[i] > 0 && region.values()[i] > 0)
                .mapToDouble(i -> all[i])
                .toArray();
    }
}
