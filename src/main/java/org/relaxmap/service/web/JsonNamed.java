package org.relaxmap.service.web;

import com.fasterxml.jackson.annotation.JsonValue;
import org.relaxmap.mri.Named;

/** An enum that the API shows by its id. */
public interface JsonNamed extends Named {
    @JsonValue
    @Override
    default String id() {
        return Named.super.id();
    }
}
