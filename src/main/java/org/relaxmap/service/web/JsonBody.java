package org.relaxmap.service.web;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.CoercionAction;
import tools.jackson.databind.cfg.CoercionInputShape;
import tools.jackson.databind.deser.jdk.StringDeserializer;
import tools.jackson.databind.json.JsonMapper;

/** Reads a request's small JSON object into a record, strictly: each refusal names the field. */
public final class JsonBody {
    public static final int MAX_BYTES = 128 * 1024;
    private static final int MAX_DEPTH = 16;

    private static final JsonMapper STRICT = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(
                    DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                    DeserializationFeature.ACCEPT_SINGLE_VALUE_AS_ARRAY)
            .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .changeDefaultNullHandling(_ -> JsonSetter.Value.forContentNulls(Nulls.FAIL))
            .withCoercionConfigDefaults(coercion -> Arrays.stream(CoercionInputShape.values())
                    .forEach(shape -> coercion.setCoercion(shape, CoercionAction.Fail)))
            .build();

    private static final Map<String, String> EXPECTED = Map.of(
            "java.lang.String", "be text, in quotes",
            "java.lang.Integer", "be a whole number",
            "boolean", "be true or false",
            "java.util.List<java.lang.String>", "list texts, each in quotes",
            "java.util.List<java.util.UUID>", "hold upload ids: each is the last part of an upload's Location");

    /** For a text whose null must be told from its absence. */
    public static final class NullIsBlank extends StringDeserializer {
        @Override
        public String getNullValue(DeserializationContext context) {
            return "";
        }

        @Override
        public @Nullable Object getAbsentValue(DeserializationContext context) {
            return null;
        }
    }

    private JsonBody() {}

    /** An empty body is an empty object. A single value may stand for a list. */
    public static <T extends Record> T read(HttpServletRequest request, Class<T> type) throws IOException {
        byte[] bytes = request.getInputStream().readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new ApiException(413, "too-large", "A JSON body may have at most " + MAX_BYTES + " bytes.");
        }
        JsonNode json = parse(bytes);
        if (!json.isObject() && !json.isMissingNode()) {
            throw ApiException.badRequest("The body must be a JSON object.");
        }
        try {
            return STRICT.treeToValue(json.isObject() ? json : STRICT.createObjectNode(), type);
        } catch (JacksonException e) {
            throw refusal(String.valueOf(e.getPath().getFirst().getPropertyName()), type.getRecordComponents());
        }
    }

    private static JsonNode parse(byte[] bytes) {
        try {
            return STRICT.readTree(bytes);
        } catch (StreamConstraintsException e) {
            throw ApiException.badRequest(
                    "The body is nested more than " + MAX_DEPTH + " deep, or holds an overlong name or number.");
        } catch (JacksonException e) {
            TokenStreamLocation at = e.getLocation();
            throw ApiException.badRequest("The body is not valid JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": "
                    + e.getOriginalMessage());
        }
    }

    /** Jackson's own messages speak of Java classes, and quote the value, which may name a patient. */
    private static ApiException refusal(String name, RecordComponent[] fields) {
        for (RecordComponent field : fields) {
            if (field.getName().equals(name)) {
                return ApiException.badRequest("'" + name + "' must "
                        + EXPECTED.getOrDefault(field.getGenericType().getTypeName(), "be as /openapi.yaml says")
                        + ".");
            }
        }
        return ApiException.badRequest("Unknown field '" + StringUtils.truncate(name, 60) + "'. The fields are "
                + Arrays.stream(fields).map(RecordComponent::getName).collect(Collectors.joining(", ")) + ".");
    }
}
