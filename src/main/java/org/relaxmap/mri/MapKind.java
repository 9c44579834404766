package org.relaxmap.mri;

/** The quantitative maps, with their BIDS names and the units of their values. */
public enum MapKind {
    T1("T1map", "T1", "s"),
    R2STAR("R2starmap", "R2*", "1/s"),
    T2STAR("T2starmap", "T2*", "s"),
    PD("PDmap", "PD", "arbitrary");

    private final String suffix;
    private final String label;
    private final String unit;

    MapKind(String suffix, String label, String unit) {
        this.suffix = suffix;
        this.label = label;
        this.unit = unit;
    }

    public String suffix() {
        return suffix;
    }

    public String label() {
        return label;
    }

    public String unit() {
        return unit;
    }
}
