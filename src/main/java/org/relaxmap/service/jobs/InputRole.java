package org.relaxmap.service.jobs;

import com.fasterxml.jackson.annotation.JsonValue;

/** The part that a file plays in a job. Its id names a multipart part and a JSON field alike. */
public enum InputRole {
    KSPACE("kspace"),
    B1("b1"),
    DOUBLE_ANGLE("doubleAngle"),
    PULSE("pulse"),
    LABELS("labels");

    private final String id;

    InputRole(String id) {
        this.id = id;
    }

    @JsonValue
    public String id() {
        return id;
    }
}
