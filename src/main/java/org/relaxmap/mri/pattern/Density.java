package org.relaxmap.mri.pattern;

/** The random patterns. */
public enum Density implements Pattern {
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

    @Override
    public String id() {
        return id;
    }

    @Override
    public String label() {
        return label;
    }
}
