package org.relaxmap.formats.ismrmrd;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedEncoding.Calibration;
import org.relaxmap.formats.raw.StatedEncoding.CounterRange;
import org.relaxmap.formats.raw.StatedEncoding.Extent;
import org.relaxmap.formats.raw.StatedEncoding.Space;
import org.relaxmap.formats.raw.StatedProtocol;
import org.relaxmap.mri.BadInputException;

/** What the XML header says was played. The schema gives TR and TE no unit. */
record XmlProtocol(Xml root) implements StatedProtocol {
    /** The counters whose limits place lines or count images. A fault in another's does no harm. */
    private static final Set<Counter> ESSENTIAL =
            Set.of(Counter.KSPACE_ENCODING_STEP_1, Counter.KSPACE_ENCODING_STEP_2, Counter.CONTRAST, Counter.SET);

    @Override
    public StatedEncoding encoding(int number) {
        List<Xml> encodings = root.all("encoding");
        if (number >= encodings.size()) {
            throw new BadInputException("The XML header does not describe the encoding that the records use (number "
                    + number + "), so the matrix is unknown. Convert the scan again.");
        }
        Xml element = encodings.get(number);
        Map<Counter, CounterRange> limits = new EnumMap<>(Counter.class);
        for (Counter counter : Counter.values()) {
            Xml range = element.at("encodingLimits", counter.toString().replace("user", "user_"));
            // Writers leave a limit unset by announcing only zero.
            if (limit(range, "maximum", counter) > 0) {
                limits.put(
                        counter,
                        new CounterRange(
                                limit(range, "minimum", counter),
                                limit(range, "maximum", counter),
                                limit(range, "center", counter)));
            }
        }
        return new StatedEncoding(
                space(element.at("encodedSpace")),
                space(element.at("reconSpace")),
                limits,
                switch (word(element.at("parallelImaging", "calibrationMode"))) {
                    case "embedded", "interleaved" -> Calibration.EMBEDDED;
                    case "separate", "external" -> Calibration.SEPARATE;
                    default -> Calibration.UNSTATED;
                },
                word(element.at("trajectory")),
                element.at("parallelImaging", "multiband", "multiband_factor")
                                .count()
                                .orElse(1)
                        > 1);
    }

    /** Writers halve an odd count for the centre, and take one from a count of none for the maximum. */
    private static int limit(Xml range, String name, Counter counter) {
        Xml value = range.at(name);
        return value.isNumber() || ESSENTIAL.contains(counter)
                ? Math.clamp(Math.round(value.number().orElse(0.0)), 0, Character.MAX_VALUE)
                : 0;
    }

    private static Space space(Xml space) {
        return new Space(extent(space, "x"), extent(space, "y"), extent(space, "z"));
    }

    private static Extent extent(Xml space, String axis) {
        return new Extent(
                space.at("matrixSize", axis).count().orElse(0),
                Math.max(0, space.at("fieldOfView_mm", axis).number().orElse(0.0)));
    }

    private static String word(Xml element) {
        return element.text().orElse("").toLowerCase(Locale.ROOT);
    }

    @Override
    public List<Double> flipAnglesDeg() {
        return list("flipAngle_deg", "flipAnglesDeg");
    }

    @Override
    public List<Double> echoTimes() {
        return list("TE", "echoTimesMs");
    }

    @Override
    public List<Double> repetitionTimes() {
        return list("TR", "repetitionTimeMs");
    }

    /**
     * Without the zeros that pad it.
     *
     * @param option the option that overrides it
     */
    private List<Double> list(String element, String option) {
        List<Double> values = new ArrayList<>();
        for (Xml entry : root.at("sequenceParameters").all(element)) {
            try {
                values.add(entry.number().orElse(0.0));
            } catch (BadInputException e) {
                throw new BadInputException(e.getMessage() + " The option " + option + " overrides it.", e);
            }
        }
        while (!values.isEmpty() && values.getLast() <= 0) {
            values.removeLast();
        }
        return values;
    }

    @Override
    public Optional<String> sequenceType() {
        return root.at("sequenceParameters", "sequence_type").text();
    }

    /** GE's converter says so in a user parameter. */
    @Override
    public boolean saysThreeDimensional() {
        return root.at("userParameters").all("userParameterString").stream()
                .anyMatch(entry -> word(entry.at("name")).equals("mracquisitiontype")
                        && word(entry.at("value")).matches("3-?d"));
    }
}
