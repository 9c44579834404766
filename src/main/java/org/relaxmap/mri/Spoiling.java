package org.relaxmap.mri;

/**
 * How a sequence spoils its transverse magnetisation, and the tissue that is assumed to answer it.
 *
 * @param incrementDeg of the RF phase
 * @param twistRadPerMm γ × the spoiler gradient's area in one repetition
 */
public record Spoiling(double incrementDeg, double twistRadPerMm, double t2Ms, double diffusivityUm2PerMs) {
    /** Between those of white and grey matter at 3 T. */
    public static final double BRAIN_T2_MS = 80;

    public static final double BRAIN_DIFFUSIVITY_UM2_PER_MS = 0.8;

    public static Spoiling inBrain(double incrementDeg, double twistRadPerMm) {
        return new Spoiling(incrementDeg, twistRadPerMm, BRAIN_T2_MS, BRAIN_DIFFUSIVITY_UM2_PER_MS);
    }

    /** Below this, diffusion hardly matters, and T1 is much the same for any twist. */
    private static final double WEAK_TWIST_RAD_PER_MM = 10;

    /** Sequences wind one to three turns across a voxel. T1 depends far less on that than on the increment. */
    public static double usualTwistRadPerMm(Vec3 voxelMm) {
        double finestMm = Math.min(voxelMm.x(), Math.min(voxelMm.y(), voxelMm.z()));
        return Math.clamp(Math.rint(4 * Math.PI / finestMm), WEAK_TWIST_RAD_PER_MM, MAX_TWIST_RAD_PER_MM);
    }

    public static final double MAX_TWIST_RAD_PER_MM = 10_000;
}
