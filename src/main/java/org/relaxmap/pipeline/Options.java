package org.relaxmap.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.ismrmrd.ReadOptions;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.pipeline.Fields.Range;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A job's options: the same JSON over HTTP and on the command line. Immutable, and checked when made. */
public final class Options {
    public static final int MAX_BYTES = 64 * 1024;

    /** The options that shape the maps. The report records them. */
    private static final List<String> RECONSTRUCTION = List.of(
            "method",
            "saveImages",
            "maxIterations",
            "waveletOrder",
            "damping",
            "l1Threshold",
            "virtualCoils",
            "undersample",
            "flipAnglesDeg",
            "echoTimesMs",
            "repetitionTimeMs",
            "group",
            "flipAngleCounter",
            "timeUnit",
            "fourierSign",
            "bipolar",
            "kspaceCentre",
            "b1Unit",
            "b1NominalAngleDeg",
            "b1SmoothingMm",
            "doubleAngleDeg",
            "pulse");

    /** The options of exports and deliveries. They may name a patient, so the report leaves them out. */
    private static final List<String> EXPORT = ExportOptions.NAMES;

    public static final Options NONE = parse("{}");

    private final ObjectNode json;
    private final @Nullable Method method;
    private final Settings settings;
    private final ReadOptions reading;
    private final CalibrationOptions calibration;
    private final ExportOptions export;
    private final @Nullable Undersampling undersample;

    private Options(ObjectNode json) {
        var fields = new Fields(
                json,
                "",
                Stream.concat(RECONSTRUCTION.stream(), EXPORT.stream()).toList());
        this.json = json;
        method = methodIn(fields);
        settings = new Settings(
                Objects.requireNonNullElse(method, Method.AMP_PE),
                fields.integer("maxIterations", 1, 10_000),
                fields.integer("waveletOrder", 1, 10),
                fields.number("damping", Range.aboveZeroUpTo(1)),
                fields.number("l1Threshold", Range.aboveZeroUpTo(100)),
                fields.integer("virtualCoils", 1, 128),
                Objects.requireNonNullElse(fields.flag("saveImages"), false),
                1);
        reading = readingIn(fields);
        calibration = CalibrationOptions.read(fields);
        export = new ExportOptions(fields);
        undersample = UndersampleOption.read(fields);
    }

    private static ReadOptions readingIn(Fields fields) {
        return new ReadOptions(
                fields.numbers("flipAnglesDeg", Range.aboveZeroUpTo(180)),
                fields.numbers("echoTimesMs", Range.aboveZeroUpTo(10_000)),
                fields.numbers("repetitionTimeMs", Range.aboveZeroUpTo(100_000)),
                fields.text("group", 256),
                fields.choice("flipAngleCounter", ReadOptions.FlipAngleCounter.values()),
                fields.choice("timeUnit", ReadOptions.TimeUnit.values()),
                fields.choice("fourierSign", ReadOptions.FourierSign.values()),
                fields.flag("bipolar"),
                fields.integers("kspaceCentre", 0, 65_535));
    }

    /**
     * Reads JSON in UTF-8, UTF-16 or UTF-32. Empty input gives the defaults.
     *
     * @throws org.relaxmap.mri.BadInputException naming the option or the place that is wrong
     */
    public static Options parse(byte[] json) {
        return new Options(OptionsJson.parse(json));
    }

    public static Options parse(String json) {
        return parse(json.getBytes(UTF_8));
    }

    /** The method of this name, or a {@link org.relaxmap.mri.BadInputException} that lists them. */
    public static Method methodNamed(String name) {
        return new Options(NONE.json.deepCopy().put("method", name)).method();
    }

    private static @Nullable Method methodIn(Fields fields) {
        return fields.choice("method", Method.values(), Method::id);
    }

    /** JSON that {@link #parse} reads back. It may hold patient details, so it must stay out of logs. */
    public String toJson() {
        return json.toString();
    }

    /** The options that shape the maps, and hold no patient details. */
    JsonNode forReport() {
        return json.deepCopy().retain(RECONSTRUCTION).put("method", method().id());
    }

    public ExportOptions export() {
        return export;
    }

    public Method method() {
        return settings.method();
    }

    public Options withMethod(Method replacement) {
        return new Options(json.deepCopy().put("method", replacement.id()));
    }

    /** Sets the method only if these options name none. */
    public Options withDefaultMethod(Method fallback) {
        return method == null ? withMethod(fallback) : this;
    }

    public ReadOptions reading() {
        return reading;
    }

    @Nullable
    Undersampling undersample() {
        return undersample;
    }

    CalibrationOptions calibration() {
        return calibration;
    }

    public Settings settings(int threads) {
        return new Settings(
                settings.method(),
                settings.maxIterations(),
                settings.waveletOrder(),
                settings.damping(),
                settings.l1Threshold(),
                settings.virtualCoils(),
                settings.keepImages(),
                threads);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Options that && json.equals(that.json);
    }

    @Override
    public int hashCode() {
        return json.hashCode();
    }

    @Override
    public String toString() {
        return forReport().toString();
    }
}
