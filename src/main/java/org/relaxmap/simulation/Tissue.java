package org.relaxmap.simulation;

/** What the phantom is made of, with values typical of 3 T. */
enum Tissue {
    AIR(0, 1, 0),
    SCALP(0.85, 0.45, 45),
    MUSCLE(0.70, 1.35, 38),
    BONE(0.06, 0.40, 150),
    FLUID(1.00, 4.00, 3),
    GREY_MATTER(0.82, 1.40, 16),
    WHITE_MATTER(0.69, 0.88, 21),
    THALAMUS(0.77, 1.15, 20),
    STRIATUM(0.81, 1.25, 26),
    IRON_RICH(0.75, 0.98, 42),
    LESION(0.87, 1.70, 12),
    VEIN(0.85, 1.65, 70),
    MARKER(1.00, 0.30, 20);

    final double protonDensity;
    final double t1Seconds;
    final double r2starPerSecond;

    Tissue(double protonDensity, double t1Seconds, double r2starPerSecond) {
        this.protonDensity = protonDensity;
        this.t1Seconds = t1Seconds;
        this.r2starPerSecond = r2starPerSecond;
    }
}
