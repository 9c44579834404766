package org.relaxmap.pipeline.b1;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Volume;

/** Finds what is wrong with a measured transmit field that is plausible enough to be used. */
final class B1Doubts {
    /** True maps, simulated and real, have under 1 % of structure, and images of a brain 3 % or more. */
    private static final double DOUBTFUL_STRUCTURE = 0.02;

    private static final double UNUSABLE_STRUCTURE = 0.04;

    /** T1 gets twice the relative noise of B1, and has some 6 % of its own. */
    private static final double NOTABLE_NOISE = 0.03;

    private static final double DOUBTFUL_NOISE = 0.05;
    private static final double NOTABLE_SHARE_OUTSIDE = 0.02;
    private static final double DOUBTFUL_SHARE_OUTSIDE = 0.25;

    /** The mask is generous, so a map that covers the whole head still leaves some of it unmeasured. */
    private static final double NOTABLE_SHARE_UNMEASURED = 0.33;

    private static final double DOUBTFUL_SHARE_UNMEASURED = 0.6;

    private final MeasuredB1.TransmitField field;
    private final GridOverlap overlap;
    private final Notes notes;
    private boolean anatomical;

    B1Doubts(MeasuredB1.TransmitField field, Geometry scan, Notes notes) {
        this.field = field;
        this.notes = notes;
        overlap = new GridOverlap(scan, field.ratio().geometry());
    }

    /** What the field shows by itself, before it is smoothed. */
    void asMeasured() {
        double structure = new B1Roughness(field, overlap.scan(), overlap.lattice(MeasuredB1.MIDDLE)).structure();
        anatomical = structure > DOUBTFUL_STRUCTURE;
        if (anatomical) {
            notes.find(Finding.of(
                            FindingKind.B1_NOT_SMOOTH,
                            structure > UNUSABLE_STRUCTURE ? Severity.UNUSABLE : Severity.DOUBTFUL,
                            "The B1 map shows anatomy: it varies by " + Notes.percent(structure)
                                    + " within a centimetre, where a transmit"
                                    + " field is smooth. If it is no map of flip angles, T1 and proton density are wrong. Check that it is not"
                                    + " the B1 sequence's anatomical image, and that a double-angle pair was fully relaxed.")
                    .with("structurePercent", 100 * structure));
        }
        String thinness = overlap.thinness();
        if (thinness != null && overlap.share(MeasuredB1.MIDDLE) < 0.9) {
            notes.find(Finding.of(
                    FindingKind.B1_TOO_THIN,
                    Severity.CAUTION,
                    "The B1 map is too thin: " + thinness + ". Give one that covers the whole slab."));
        }
    }

    /** What the field is like, as it was used, where the maps lie. */
    void within(Volume mask) {
        int[] masked =
                overlap.lattice(1).filter(voxel -> mask.values()[voxel] > 0).toArray();
        int[] voxels = Arrays.stream(masked).map(overlap::imageVoxel).toArray();
        double outside = share(voxels, voxel -> voxel == GridOverlap.OUTSIDE);
        double unmeasured = share(
                voxels,
                voxel -> voxel == GridOverlap.OUTSIDE || !field.measured().get(voxel));
        if (outside > NOTABLE_SHARE_OUTSIDE || unmeasured > NOTABLE_SHARE_UNMEASURED) {
            boolean much = outside > DOUBTFUL_SHARE_OUTSIDE || unmeasured > DOUBTFUL_SHARE_UNMEASURED;
            notes.find(Finding.of(
                            FindingKind.B1_COVERAGE,
                            much ? Severity.DOUBTFUL : Severity.CAUTION,
                            "The B1 map covers only " + Notes.percent(1 - unmeasured)
                                    + " of the mask. Elsewhere its nearest values were"
                                    + " extended, and T1 and proton density are less certain. Give a map that covers the whole object.")
                    .with("coveredPercent", 100 * (1 - unmeasured)));
        }
        double noise = new B1Roughness(field, overlap.scan(), Arrays.stream(masked)).noise();
        if (noise > NOTABLE_NOISE && !anatomical) {
            notes.find(Finding.of(
                            FindingKind.B1_NOISY,
                            noise > DOUBTFUL_NOISE ? Severity.DOUBTFUL : Severity.CAUTION,
                            "The B1 map varies by " + Notes.percent(noise)
                                    + " from voxel to voxel, which T1 takes on twice over."
                                    + " If that is noise, set \"b1SmoothingMm\" to about three times the size of the map's voxels.")
                    .with("noisePercent", 100 * noise));
        }
    }

    /** A map that was planned on the scan's own centre shares any error of its position. Another may lie anywhere. */
    void unconfirmed() {
        double apartMm =
                overlap.scan().centreMm().distanceTo(field.ratio().geometry().centreMm());
        if (apartMm > field.ratio().geometry().voxelSizeMm().length()
                && notes.findings().stream().anyMatch(finding -> finding.kind() == FindingKind.GEOMETRY_UNKNOWN)) {
            notes.find(Finding.of(
                            FindingKind.B1_UNPLACED,
                            Severity.DOUBTFUL,
                            "The scan's position is not sure, the B1 map's centre lies " + Notes.figure(apartMm)
                                    + " mm from it, and the maps show no brain by which to check that. If the two are not in"
                                    + " register, T1 and proton density are wrong. Give a scan file that states its position, or a B1 map on the scan's grid.")
                    .with("apartMm", apartMm));
        }
    }

    private static double share(int[] voxels, IntPredicate chosen) {
        return (double) Arrays.stream(voxels).filter(chosen).count() / Math.max(1, voxels.length);
    }
}
