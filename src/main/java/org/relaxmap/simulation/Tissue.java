package org.relaxmap.simulation;

/** What the phantom is made of, with values typical of 3 T. */
enum Tissue {
    AIR(0, 1, 0, 0),
    SCALP(0.85, 0.45, 45, 0.2),
    MUSCLE(0.70, 1.35, 38, 1.4),
    BONE(0.06, 0.40, 150, 0),
    FLUID(1.00, 4.00, 3, 0),
    GREY_MATTER(0.82, 1.40, 16, 0.85),
    WHITE_MATTER(0.69, 0.88, 21, 1.75),
    THALAMUS(0.77, 1.15, 20, 1.25),
    STRIATUM(0.81, 1.25, 26, 1.0),
    IRON_RICH(0.75, 0.98, 42, 1.3),
    LESION(0.87, 1.70, 12, 0.6),
    VEIN(0.85, 1.65, 70, 0.4),
    MARKER(1.00, 0.30, 20, 0);

    final double protonDensity;
    final double t1Seconds;
    final double r2starPerSecond;
    final double mtPercent;

    Tissue(double protonDensity, double t1Seconds, double r2starPerSecond, double mtPercent) {
        this.protonDensity = protonDensity;
        this.t1Seconds = t1Seconds;
        this.r2starPerSecond = r2starPerSecond;
        this.mtPercent = mtPercent;
    }
}
