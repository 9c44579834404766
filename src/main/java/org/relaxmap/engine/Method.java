package org.relaxmap.engine;

import java.util.Arrays;
import java.util.Optional;

/** The reconstruction methods. */
public enum Method {
    AMP_PE("amp-pe"),
    JOINT("joint"),
    L1("l1"),
    LSQ("lsq"),
    GRASP("grasp");

    private final String id;

    Method(String id) {
        this.id = id;
    }

    public static Optional<Method> withId(String id) {
        return Arrays.stream(values()).filter(method -> method.id.equals(id)).findFirst();
    }

    /** The name that users give and see. */
    public String id() {
        return id;
    }
}
