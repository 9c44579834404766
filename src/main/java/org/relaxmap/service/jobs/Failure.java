package org.relaxmap.service.jobs;

import java.util.Locale;
import org.relaxmap.service.web.ApiProblem;

/** The ways in which a job can fail. */
public enum Failure {
    BAD_INPUT,
    DIVERGED,
    NOT_ENOUGH_MEMORY,
    TOO_MANY_ATTEMPTS,
    INPUTS_MISSING,
    STORAGE_REFUSED,
    INTERNAL_ERROR;

    public ApiProblem because(String detail) {
        return ApiProblem.of(id(), detail);
    }

    String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
