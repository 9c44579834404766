package org.relaxmap.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.relaxmap.engine.Correction;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.pipeline.options.OptionFields;
import org.relaxmap.pipeline.options.OptionsJson;
import org.relaxmap.pipeline.options.ScanOptions;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A job's options: the same JSON over HTTP and on the command line. Immutable, and checked when made. */
public final class Options {
    public static final int MAX_BYTES = OptionsJson.MAX_BYTES;

    /** The full name of every option. */
    static final List<String> NAMES = Stream.concat(
                    ScanOptions.NAMES.stream(), OptionFields.namesReadBy(ExportOptions::new).stream())
            .toList();

    public static final Options NONE = parse("{}");

    private final ObjectNode json;
    private final ScanOptions scan;
    private final ExportOptions export;

    private Options(ObjectNode json) {
        OptionFields fields = OptionFields.of(json, NAMES);
        this.json = json;
        scan = ScanOptions.read(fields);
        export = new ExportOptions(fields);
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

    /** JSON that {@link #parse} reads back. It may hold patient details, so it must stay out of logs. */
    public String toJson() {
        return json.toString();
    }

    /** The options that shape the maps, and hold no patient details. */
    JsonNode forReport() {
        return json.deepCopy().retain(ScanOptions.NAMES).put("method", method().id());
    }

    public ExportOptions export() {
        return export;
    }

    public Method method() {
        return scan.settings().method();
    }

    public Options withMethod(Method replacement) {
        return new Options(json.deepCopy().put("method", replacement.id()));
    }

    /** Sets the method only if these options name none. */
    public Options withDefaultMethod(Method fallback) {
        return scan.method() == null ? withMethod(fallback) : this;
    }

    /** With these corrections on, and all others off. */
    public Options withCorrections(Set<Correction> on) {
        ObjectNode edited = json.deepCopy();
        ObjectNode flags = edited.putObject("corrections");
        for (Correction correction : Correction.values()) {
            flags.put(correction.id(), on.contains(correction));
        }
        return new Options(edited);
    }

    public ReadOptions reading() {
        return scan.reading();
    }

    ScanOptions scan() {
        return scan;
    }

    public Settings settings(int threads) {
        return scan.settings().withThreads(threads);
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
