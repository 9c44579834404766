package org.relaxmap.cli;

import java.math.BigDecimal;
import java.util.Arrays;
import org.relaxmap.mri.pattern.Pattern;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.LineOrder;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads the values that describe a scan to be planned or simulated. */
final class Converters {
    private static final int MAX_AXIS = 1024;

    private Converters() {}

    /** 0.15 or 15%. */
    static final class Rate implements ITypeConverter<Double> {
        @Override
        public Double convert(String text) {
            double rate = Double.NaN;
            if (text.matches("\\s*\\d*\\.?\\d+\\s*%?\\s*")) {
                rate = new BigDecimal(text.replace("%", "").strip())
                        .movePointLeft(text.contains("%") ? 2 : 0)
                        .doubleValue();
            }
            if (!(rate > 0 && rate <= 1)) {
                throw new TypeConversionException("'" + text + "' is not a share of k-space, such as 0.15 or 15%");
            }
            return rate;
        }
    }

    static Pattern pattern(String text) {
        return Pattern.named(text)
                .orElseThrow(() -> new TypeConversionException("'" + text + "' is none of " + Pattern.CHOICES));
    }

    static LineOrder order(String text) {
        return Arrays.stream(LineOrder.values())
                .filter(order -> order.id().equalsIgnoreCase(text.strip().replace("center", "centre")))
                .findFirst()
                .orElseThrow(
                        () -> new TypeConversionException("'" + text + "' is none of linear, centre-out and random"));
    }

    static final class Matrix implements ITypeConverter<Shape> {
        @Override
        public Shape convert(String text) {
            int[] lengths = lengths(text, 3, "256x232x96");
            return new Shape(lengths[0], lengths[1], lengths[2]);
        }
    }

    /** A ky-kz grid. A read-out length may stand before it, so that one matrix serves every command; else it is 1. */
    static final class Grid implements ITypeConverter<Shape> {
        @Override
        public Shape convert(String text) {
            int[] lengths = lengths(text, 2, "232x96");
            return new Shape(
                    lengths.length > 2 ? lengths[0] : 1, lengths[lengths.length - 2], lengths[lengths.length - 1]);
        }
    }

    private static int[] lengths(String text, int fewest, String example) {
        int[] lengths = Arrays.stream(text.split("[xX×,]", -1))
                .mapToInt(part -> part.strip().matches("\\d{1,4}") ? Integer.parseInt(part.strip()) : 0)
                .toArray();
        if (lengths.length < fewest
                || lengths.length > 3
                || Arrays.stream(lengths).anyMatch(n -> n < 1 || n > MAX_AXIS)) {
            throw new TypeConversionException(
                    "'" + text + "' is not a matrix such as " + example + ", with 1 to " + MAX_AXIS + " on each axis");
        }
        return lengths;
    }
}
