package org.relaxmap.service.web;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.relaxmap.mri.Named;

/** Reads a request's choice among named values. */
public final class Choices {
    private Choices() {}

    /** The value whose id is {@code given}, or a refusal that lists the ids. */
    public static <T extends Named> T named(String field, String given, T[] values) {
        return Arrays.stream(values)
                .filter(value -> value.id().equals(given))
                .findFirst()
                .orElseThrow(() -> ApiException.badRequest("'" + field + "' must be one of "
                        + Arrays.stream(values).map(Named::id).collect(Collectors.joining(", ")) + "."));
    }
}
