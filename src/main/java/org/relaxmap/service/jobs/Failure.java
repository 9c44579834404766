package org.relaxmap.service.jobs;

import org.relaxmap.mri.Named;
import org.relaxmap.service.web.ApiProblem;

/** The ways in which a job can fail. */
public enum Failure implements Named {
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
}
