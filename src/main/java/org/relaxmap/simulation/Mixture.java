package org.relaxmap.simulation;

/**
 * The tissues in a small volume. Their water exchanges fast, so the relaxation rates are means weighted by proton
 * density, and a voxel has one true T1 and R2*.
 */
final class Mixture {
    private double density;
    private double densityTimesR1;
    private double densityTimesR2star;
    private double densityTimesMt;
    private double brain;

    /** Replaces a share of whatever is there. */
    void cover(Tissue tissue, double share) {
        density += share * (tissue.protonDensity - density);
        densityTimesR1 += share * (tissue.protonDensity / tissue.t1Seconds - densityTimesR1);
        densityTimesR2star += share * (tissue.protonDensity * tissue.r2starPerSecond - densityTimesR2star);
        densityTimesMt += share * (tissue.protonDensity * tissue.mtPercent - densityTimesMt);
        boolean brainTissue = switch (tissue) {
            case GREY_MATTER, WHITE_MATTER, THALAMUS, STRIATUM, IRON_RICH, LESION, VEIN -> true;
            default -> false;
        };
        brain += share * ((brainTissue ? 1 : 0) - brain);
    }

    void cover(Mixture other, double share) {
        density += share * (other.density - density);
        densityTimesR1 += share * (other.densityTimesR1 - densityTimesR1);
        densityTimesR2star += share * (other.densityTimesR2star - densityTimesR2star);
        densityTimesMt += share * (other.densityTimesMt - densityTimesMt);
        brain += share * (other.brain - brain);
    }

    void vary(double densityFactor, double r1Factor, double r2starFactor) {
        density *= densityFactor;
        densityTimesR1 *= densityFactor * r1Factor;
        densityTimesR2star *= densityFactor * r2starFactor;
        densityTimesMt *= densityFactor * r1Factor;
    }

    double protonDensity() {
        return density;
    }

    double t1Seconds() {
        return density / densityTimesR1;
    }

    double r2starPerSecond() {
        return densityTimesR2star / density;
    }

    double mtPercent() {
        return densityTimesMt / density;
    }

    /** The share of the volume that is brain tissue, which leaves out fluid. */
    double brainShare() {
        return brain;
    }
}
