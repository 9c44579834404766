package org.relaxmap.engine.errors;

import java.util.IntSummaryStatistics;
import java.util.List;
import org.relaxmap.engine.encoding.Gaps;
import org.relaxmap.engine.encoding.PosedLines;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.Sampling;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/**
 * The variance of a quantity's error, from the mean square of its local detail. Both are in units of the variance that
 * noise would give it, if all of k-space were measured and no prior applied. The constants were chosen on simulated heads.
 *
 * @param lostShare of the detail, which the gaps in k-space or a move have taken with them
 * @param mirroredShare of k-space, which partial Fourier has left out
 * @param gainSd by how much a run's signal may be off against the others', as a share of it
 */
public record ErrorModel(Smoothing smoothing, double lostShare, double mirroredShare, double gainSd) {
    /** Coils overlap, so the lines that they can make up for grow as this power of their number. */
    private static final double COIL_POWER = 0.7;

    /** Compression keeps little of what further coils add. */
    private static final int MAX_COILS = 32;

    /** The detail that partial Fourier loses, for each share of k-space that it has to mirror. */
    private static final double LOST_IN_MIRRORING = 0.15;

    /** The phase of late echoes is too rough to mirror, and R2* rests on them. */
    private static final double DECAY_LOST_IN_MIRRORING = 1;

    /** The detail that is lost in taking a run to another pose. */
    private static final double LOST_IN_MOVING = 0.06;

    /** What the correction leaves of the change in the receive field, for each millimetre that the tissue moved. */
    private static final double GAIN_SD_PER_MM = 0.001;

    /** A brain's tissue lies about this far from an axis through its centre. */
    private static final double LEVER_MM = 45;

    /** The prior that has smoothed the images. None is quite a Wiener filter, so each has its factors. */
    public enum Smoothing {
        NONE(1, 1, 1),
        /** Each component of the contrasts is judged on its own. */
        SEPARATE(1.5, 1, 1),
        /** The contrasts' covariance is learned place by place, so the anatomy tells part of the decay. */
        JOINT(1.5, 1, 0.75),
        /** The joint prior on given images, where it leaves more detail for the same error. */
        GENTLE(0.5, 0.5, 0.75);

        private final double ofDetail;
        private final double ofDecayDetail;
        private final double ofDecayVariance;

        Smoothing(double ofDetail, double ofDecayDetail, double ofDecayVariance) {
            this.ofDetail = ofDetail;
            this.ofDecayDetail = ofDecayDetail;
            this.ofDecayVariance = ofDecayVariance;
        }
    }

    /** For images that were reconstructed elsewhere, whose noise already shows what their sampling cost. */
    public static ErrorModel ofImages(Smoothing smoothing) {
        return new ErrorModel(smoothing, 0, 0, 0);
    }

    /** The detail that the images show was found in the measured lines. The missing ones held more, in proportion. */
    public static ErrorModel of(KSpace kspace, Smoothing smoothing) {
        var alongY = new IntSummaryStatistics();
        var alongZ = new IntSummaryStatistics();
        for (Sampling sampling : kspace.samplings()) {
            for (int line : sampling.lines()) {
                alongY.accept(line / sampling.nz());
                alongZ.accept(line % sampling.nz());
            }
        }
        double spanned = span(alongY) * span(alongZ);
        double measured = (double) alongY.getCount() / kspace.samplings().size();
        double gaps = (spanned / measured - 1) / Math.pow(Math.min(kspace.coils(), MAX_COILS), COIL_POWER);
        Shape shape = kspace.shape();
        if (Gaps.of(PosedLines.still(kspace), shape.ny(), shape.nz()) != Gaps.PARTIAL_FOURIER) {
            return new ErrorModel(smoothing, gaps, 0, 0);
        }
        double mirrored = 1 - spanned / symmetricSpan(alongY, shape.ny()) / symmetricSpan(alongZ, shape.nz());
        return new ErrorModel(smoothing, gaps, mirrored, 0);
    }

    private static double span(IntSummaryStatistics positions) {
        return positions.getMax() - positions.getMin() + 1;
    }

    private static double symmetricSpan(IntSummaryStatistics positions, int length) {
        int reach = Math.max(length / 2 - positions.getMin(), positions.getMax() - length / 2);
        return Math.min(length, 2 * reach + 1);
    }

    /** Adds what the correction of these moves leaves. */
    ErrorModel after(List<RigidMove> poses) {
        double farthestMm = poses.stream()
                .mapToDouble(pose -> Math.hypot(pose.shiftMm().getNorm(), LEVER_MM * Math.toRadians(pose.turnDeg())))
                .max()
                .orElse(0);
        return new ErrorModel(
                smoothing,
                lostShare + LOST_IN_MOVING * Math.min(farthestMm, 1),
                mirroredShare,
                GAIN_SD_PER_MM * farthestMm);
    }

    /**
     * A Wiener filter of gain g leaves a detail of g² / (1 − g), and an error of g: the noise that it lets through, and
     * the signal that it holds back. So the detail that is seen gives the gain, and the gain gives the error.
     */
    public double variance(Parameter parameter, double detail) {
        boolean decay = parameter == Parameter.R2STAR;
        double seen = detail * (decay ? smoothing.ofDecayDetail : smoothing.ofDetail);
        double gain = smoothing == Smoothing.NONE ? 1 : 2 / (1 + Math.sqrt(1 + 4 / seen));
        double lost = lostShare + mirroredShare * (decay ? DECAY_LOST_IN_MIRRORING : LOST_IN_MIRRORING);
        return (gain + lost * detail) * (decay ? smoothing.ofDecayVariance : 1);
    }
}
