package org.relaxmap.engine;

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

    /** The name that users give and see. */
    public String id() {
        return id;
    }
}
