package org.relaxmap.pipeline.options;

import java.util.Objects;
import org.relaxmap.mri.BadInputException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The syntax of the options: one JSON object, within limits. */
public final class OptionsJson {
    public static final int MAX_BYTES = 64 * 1024;

    private static final int MAX_DEPTH = 8;
    private static final int MAX_TOKEN_LENGTH = 256;
    private static final JsonMapper MAPPER = new JsonMapper(JsonFactory.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxNameLength(MAX_TOKEN_LENGTH)
                    .maxNumberLength(MAX_TOKEN_LENGTH)
                    .build())
            .build());

    private OptionsJson() {}

    public static ObjectNode parse(byte[] bytes) {
        if (bytes.length > MAX_BYTES) {
            throw new BadInputException("The options are larger than the limit of " + MAX_BYTES / 1024 + " KiB.");
        }
        JsonNode tree = tree(bytes);
        if (tree.isMissingNode()) {
            return MAPPER.createObjectNode();
        }
        if (tree instanceof ObjectNode object) {
            return object;
        }
        throw new BadInputException("The options must be a JSON object, as in {\"method\": \"joint\"}.");
    }

    private static JsonNode tree(byte[] bytes) {
        try {
            return MAPPER.readTree(bytes);
        } catch (StreamConstraintsException e) {
            throw new BadInputException("The options pass a limit: " + MAX_DEPTH + " levels of nesting depth, and "
                    + MAX_TOKEN_LENGTH + " characters in a name or a number.");
        } catch (JacksonException e) {
            // The parser's own message is left behind, since it may quote a patient's name.
            TokenStreamLocation at = Objects.requireNonNullElse(e.getLocation(), TokenStreamLocation.NA);
            throw new BadInputException("The options are not valid JSON at line " + at.getLineNr() + ", column "
                    + at.getColumnNr() + ": " + cause(e.getOriginalMessage()));
        }
    }

    private static String cause(String message) {
        if (message.startsWith("Duplicate")) {
            return message.replaceFirst("^[^\"']*", "") + " is given twice. Remove the duplicate.";
        } else if (message.startsWith("Trailing token")) {
            return "more follows the closing brace. Give one object.";
        } else if (message.contains("end-of-input")) {
            return "they end before a bracket or a quote is closed.";
        } else if (message.matches("(?s)Unexpected character \\('[/#]'.*")) {
            return "JSON has no comments.";
        } else if (message.matches(
                "(?s)Unexpected (character \\('[}\\]]'.*(double-quote to start|expected a( valid)? value)).*")) {
            return "remove the comma before the closing bracket.";
        } else if (message.contains("Invalid UTF")) {
            return "save them as UTF-8, with plain spaces and straight quotes.";
        }
        return "names and text need straight double quotes, members need commas between them, and numbers a decimal point.";
    }
}
