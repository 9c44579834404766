package org.relaxmap.mri.pattern;

/** How a pattern spreads its lines outside the centre. */
public enum Density {
    /** At random, thinning towards the edge. */
    VARIABLE("vd", "variable density"),
    /** Evenly, with as large a least distance between lines as the rate allows. */
    POISSON_DISK("pd", "Poisson disk");

    private final String id;
    private final String label;

    Density(String id, String label) {
        this.id = id;
        this.label = label;
    }

    /** The name that users give. */
    public String id() {
        return id;
    }

    public String label() {
        return label;
    }
}
