package org.relaxmap.pipeline.b1;

import static org.apache.commons.math3.stat.StatUtils.percentile;
import static org.relaxmap.formats.Notes.figure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.B1Fields;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Volume;
import org.relaxmap.pipeline.options.B1Options;
import org.relaxmap.pipeline.options.B1Unit;

/** Turns a B1 map or a pair of images into a ratio, and refuses one that cannot belong to the scan. */
record MeasuredB1(Geometry scan, B1Options options, Notes notes) {
    /** The share of each axis of the scan that a map is judged over. */
    static final double MIDDLE = 0.5;

    private static final double MIN_MEDIAN = 0.4;
    private static final double MAX_MEDIAN = 1.8;
    private static final double MAX_QUARTILE_RATIO = 3;
    private static final double MIN_RATIO = 1e-3;
    private static final double MAX_RATIO = 3;
    private static final double MIN_OVERLAP = 0.1;

    private static final int ENOUGH_VALUES = 20;
    private static final double NOISE_FLOOR_OF_PEAK = 0.1;

    /**
     * The true flip angle over the nominal one.
     *
     * @param ratio on the calibration's own grid; NaN where it is not {@code measured}
     */
    record TransmitField(Volume ratio, BitSet measured) {
        int gaps() {
            return ratio.values().length - measured.cardinality();
        }
    }

    /** @param nominalAngleDeg that of its sequence, for a map of angles */
    TransmitField fromMap(Volume stored, String name, @Nullable Double nominalAngleDeg) {
        double[] values = valuesOverScan(stored, "The B1 map " + name);
        double median = percentile(values, 50);
        B1Unit unit = options.b1Unit() != null ? options.b1Unit() : inferredUnit(median, name, nominalAngleDeg);
        double nominal = unit.nominalValue(nominalAngleDeg);
        if (!isPlausible(median / nominal)) {
            throw new BadInputException("The B1 map " + name + " is implausible with \"b1Unit\" " + unit.id()
                    + ": its median of " + figure(median) + " would be " + figure(100 * median / nominal)
                    + " % of the nominal flip angle. " + unitAdvice(median));
        }
        if (percentile(values, 75) > MAX_QUARTILE_RATIO * percentile(values, 25)) {
            throw new BadInputException(
                    "The B1 map " + name
                            + " is implausible: its values in the middle of the scan vary more than threefold. "
                            + "Check that it is the flip-angle map and not its sequence's anatomical image, and set any noise around the object to zero.");
        }
        notes.interpret("The B1 map was read in the unit " + unit.id()
                + (options.b1Unit() == null ? ", inferred from its median of " + figure(median) : ", as stated")
                + ": a value of " + figure(nominal) + " is the nominal flip angle.");
        return asRatio(stored, nominal);
    }

    TransmitField fromDoubleAngle(Volume single, Volume doubled) {
        requirePair(single, doubled, "double-angle", "Give one at a flip angle, and one at twice that angle.");
        double floor = noiseFloor(single);
        Volume angleDeg = B1Fields.doubleAngleDeg(single, doubled.resampledTo(single.geometry()), floor);
        double nominalDeg = Objects.requireNonNull(options.doubleAngleDeg());
        double medianDeg = medianAngleDeg(angleDeg, single, floor);
        if (!isPlausible(medianDeg / nominalDeg)) {
            throw new BadInputException(
                    "The double-angle pair is implausible: it gives a median flip angle of " + figure(medianDeg)
                            + "° where \"doubleAngleDeg\" is " + figure(nominalDeg)
                            + "°. Check that option, that the image at the lower angle comes first, and that both have the same scaling.");
        }
        notes.interpret("B1 was computed from the double-angle pair, taking the first image to be at "
                + figure(nominalDeg) + "° and the second at " + figure(2 * nominalDeg) + "°. The median angle is "
                + figure(medianDeg) + "°.");
        return asRatio(angleDeg, nominalDeg);
    }

    /** The images may come in either order, since that of the shorter repetition time is the brighter at any angle. */
    TransmitField fromAfi(List<Volume> pair, double timeRatio, double nominalDeg) {
        requirePair(pair.getFirst(), pair.getLast(), "AFI", "Give the image of each repetition time.");
        List<Volume> ordered = noiseFloor(pair.getFirst()) >= noiseFloor(pair.getLast()) ? pair : pair.reversed();
        Volume first = ordered.getFirst();
        double floor = noiseFloor(first);
        Volume angleDeg =
                B1Fields.afiAngleDeg(first, ordered.getLast().resampledTo(first.geometry()), timeRatio, floor);
        double medianDeg = medianAngleDeg(angleDeg, first, floor);
        String result = "repetition times in the ratio " + figure(timeRatio) + " give a median angle of "
                + figure(medianDeg) + "°";
        if (!isPlausible(medianDeg / nominalDeg)) {
            throw new BadInputException(
                    "The AFI pair is implausible: " + result + ", where the nominal one is " + figure(nominalDeg)
                            + "°. Check the times and the angle, and that both images have the same scaling.");
        }
        notes.interpret("B1 was computed from the AFI pair, whose " + result + ".");
        return asRatio(angleDeg, nominalDeg);
    }

    /** A map of angles is a ratio of two images, and so in air it is noise as large as its values. */
    void clearAir(Volume map, Volume anatomy) {
        double floor = noiseFloor(anatomy);
        float[] signals = anatomy.resampledTo(map.geometry()).values();
        for (int i = 0; i < signals.length; i++) {
            map.values()[i] = signals[i] > floor ? map.values()[i] : 0;
        }
    }

    private static void requirePair(Volume one, Volume other, String method, String remedy) {
        if (Arrays.equals(one.values(), other.values())) {
            throw new BadInputException("The two " + method + " images are the same. " + remedy);
        }
        if (new GridOverlap(one.geometry(), other.geometry()).share(1) < 0.9) {
            throw new BadInputException(
                    "The two " + method + " images cover different places. Give a pair with the same field of view.");
        }
    }

    private double noiseFloor(Volume image) {
        return NOISE_FLOOR_OF_PEAK * percentile(valuesOverScan(image, "An image of the B1 measurement"), 95);
    }

    /** Zero if most of the signal gives no angle at all. */
    private double medianAngleDeg(Volume angleDeg, Volume image, double floor) {
        double[] angles = overScan(angleDeg);
        long withSignal =
                Arrays.stream(overScan(image)).filter(signal -> signal > floor).count();
        return 2L * angles.length > withSignal ? percentile(angles, 50) : 0;
    }

    void requireOverlap(Volume image, String subject) {
        var overlap = new GridOverlap(scan, image.geometry());
        if (Math.max(overlap.share(1), overlap.share(MIDDLE)) < MIN_OVERLAP) {
            String thinness = overlap.thinness();
            if (thinness != null && new GridOverlap(image.geometry(), scan).share(MIDDLE) > 0) {
                throw new BadInputException(
                        subject + " is too thin: " + thinness
                                + ". Give all of its slices in one file, with its affine in millimetres, or one that covers the whole slab.");
            }
            double apartMm = image.geometry().centreMm().minus(scan.centreMm()).length();
            throw new BadInputException(subject + " does not overlap the scan, or hardly: their centres are "
                    + figure(apartMm) + " mm apart, and its voxels are "
                    + figure(image.geometry().voxelSizeMm().x())
                    + " mm wide. Give one of the same examination, with its affine in the scanner's coordinates.");
        }
    }

    /** The middle of the scan is preferred, since it holds the least air and the least of the slab's edges. */
    private double[] overScan(Volume volume) {
        var overlap = new GridOverlap(scan, volume.geometry());
        double[] middle = overlap.positiveValues(volume, MIDDLE);
        return middle.length >= ENOUGH_VALUES ? middle : overlap.positiveValues(volume, 1);
    }

    private double[] valuesOverScan(Volume volume, String subject) {
        double[] values = overScan(volume);
        if (values.length == 0) {
            throw new BadInputException(subject
                    + " holds no value above zero where it overlaps the scan. Check that it is the right file.");
        }
        return values;
    }

    /** A map in degrees holds much the same numbers as one in percent, so only the BIDS name of the latter implies it. */
    private B1Unit inferredUnit(double median, String name, @Nullable Double nominalAngleDeg) {
        List<B1Unit> relative = name.matches("(?s).*TB1map\\.nii(\\.gz)?")
                ? List.of(B1Unit.RATIO, B1Unit.PERCENT)
                : List.of(B1Unit.RATIO);
        for (B1Unit unit : nominalAngleDeg == null ? relative : List.of(B1Unit.DEGREES, B1Unit.DEGREES_X10)) {
            if (isPlausible(median / unit.nominalValue(nominalAngleDeg))) {
                return unit;
            }
        }
        throw new BadInputException("The unit of the B1 map " + name + " is unclear: its median is " + figure(median)
                + ". " + unitAdvice(median));
    }

    private static String unitAdvice(double median) {
        if (isPlausible(median)) {
            return "If it is a ratio, set \"b1Unit\" to \"ratio\".";
        }
        if (median > 10 && median < 100 * MAX_MEDIAN) {
            return "Set \"b1Unit\" to \"percent\", or to \"degrees\" with \"b1NominalAngleDeg\".";
        }
        return "\"b1Unit\" takes ratio, percent, degrees or degrees-x10 (Siemens), the last two with \"b1NominalAngleDeg\".";
    }

    private static boolean isPlausible(double medianRatio) {
        return medianRatio >= MIN_MEDIAN && medianRatio <= MAX_MEDIAN;
    }

    private static TransmitField asRatio(Volume stored, double nominal) {
        float[] values = stored.values();
        var measured = new BitSet(values.length);
        for (int i = 0; i < values.length; i++) {
            double ratio = values[i] / nominal;
            boolean usable = ratio >= MIN_RATIO && ratio <= MAX_RATIO;
            measured.set(i, usable);
            values[i] = usable ? (float) ratio : Float.NaN;
        }
        return new TransmitField(stored, measured);
    }
}
