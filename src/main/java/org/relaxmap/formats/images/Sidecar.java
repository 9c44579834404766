package org.relaxmap.formats.images;

import java.io.CharConversionException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Identity;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** What the BIDS sidecars of an image state. */
public final class Sidecar implements MeasurementHeader {
    static final Sidecar NONE = new Sidecar(JsonMapper.shared().createObjectNode());

    private static final int MAX_BYTES = 1 << 20;
    private static final int START_BYTES = 256;

    private final ObjectNode fields;

    private Sidecar(ObjectNode fields) {
        this.fields = fields;
    }

    /** Whether the file starts as a JSON object does, in any of JSON's encodings. */
    public static boolean recognises(Path file) {
        try (var in = Files.newInputStream(file)) {
            return new String(in.readNBytes(START_BYTES), StandardCharsets.ISO_8859_1)
                    .matches("(?s)[\\xEF\\xBB\\xBF\\xFE\\xFF\\x00\\s]*\\{[\\x00\\s]*[\"}].*");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** @param name what messages call the file */
    public static Sidecar read(Path file, String name) {
        String refusal = name + " is not a JSON sidecar of at most 1 MiB. Convert its series again, or leave it out.";
        try (var in = Files.newInputStream(file)) {
            if (JsonMapper.shared().readTree(in.readNBytes(MAX_BYTES)) instanceof ObjectNode fields) {
                return new Sidecar(fields);
            }
            throw new BadInputException(refusal);
        } catch (JacksonException | CharConversionException e) {
            throw new BadInputException(refusal, e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** With the fields of a sidecar that lies nearer to the image. */
    Sidecar overriddenBy(Sidecar nearer) {
        return new Sidecar(fields.deepCopy().setAll(nearer.fields));
    }

    boolean isEmpty() {
        return fields.isEmpty();
    }

    /** A field's one value, or those of its list. */
    private Stream<JsonNode> values(String field) {
        JsonNode value = fields.path(field);
        return value.isArray() ? value.valueStream() : Stream.of(value);
    }

    public List<Double> numbers(String field) {
        return values(field)
                .filter(JsonNode::isNumber)
                .map(number -> number.numberValue().doubleValue())
                .filter(Double::isFinite)
                .toList();
    }

    /** In seconds. dcm2niix gives that of a gradient echo under the general name. */
    public List<Double> repetitionTimes() {
        List<Double> times = numbers("RepetitionTimeExcitation");
        return times.isEmpty() ? numbers("RepetitionTime") : times;
    }

    /** The decimal point is moved, since multiplying would turn 0.0023 s into 2.3000000000000003 ms. */
    static List<Double> inMilliseconds(List<Double> seconds) {
        return seconds.stream()
                .map(time -> BigDecimal.valueOf(time).movePointRight(3).doubleValue())
                .toList();
    }

    /** The words of these fields, in capitals. dcm2niix joins DICOM's values in several ways. */
    List<String> words(String... names) {
        return Stream.of(names)
                .flatMap(this::values)
                .filter(value -> value.isString() || value.isBoolean())
                .flatMap(value ->
                        Stream.of(value.asString().toUpperCase(Locale.ROOT).split("[^A-Z0-9]+")))
                .toList();
    }

    Optional<String> text(String field) {
        JsonNode value = fields.path(field);
        return value.isString() || value.isNumber()
                ? Optional.of(value.asString().strip()).filter(text -> !text.isEmpty())
                : Optional.empty();
    }

    /** dcm2niix names the patient only when it is told to. */
    @Override
    public Identity identity() {
        return new Identity(
                orNull("PatientName"),
                orNull("PatientID"),
                text("PatientBirthDate").map(date -> date.replace("-", "")).orElse(null),
                orNull("PatientSex"),
                orNull("PatientPosition"),
                orNull("StudyInstanceUID"),
                orNull("StudyID"),
                text("AcquisitionDateTime")
                        .filter(time -> time.matches("\\d{4}-\\d\\d-\\d\\d.*"))
                        .map(time -> time.substring(0, 10).replace("-", ""))
                        .orElse(null),
                null,
                orNull("StudyDescription"),
                orNull("AccessionNumber"),
                orNull("ReferringPhysicianName"),
                null);
    }

    private @Nullable String orNull(String field) {
        return text(field).orElse(null);
    }

    @Override
    public Optional<String> vendor() {
        return text("Manufacturer");
    }

    @Override
    public Optional<String> model() {
        return text("ManufacturersModelName");
    }

    @Override
    public Optional<Double> fieldStrengthT() {
        return numbers("MagneticFieldStrength").stream()
                .filter(tesla -> tesla > 0)
                .findFirst();
    }
}
