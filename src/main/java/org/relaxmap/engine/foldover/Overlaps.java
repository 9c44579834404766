package org.relaxmap.engine.foldover;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** Measures how deep the voxels that hold two tissues lie in the maps, and words it. */
public final class Overlaps {
    /** A side with less than this share of all overlap is not named. */
    private static final double NAMED_SHARE = 0.1;

    /** The depth holds this share of a side's overlap, so that stray voxels do not set it. */
    private static final double DEPTH_SHARE = 0.98;

    /** Scalp and skull are about this thick, so a deeper overlap reaches the brain. */
    private static final double SHALLOW_MM = 15;

    private final Geometry maps;
    private final List<Side> sides = new ArrayList<>();

    /** A face of the maps' box, and the overlap nearest to it in each millimetre of depth. */
    private record Side(Vec3 outwards, double offsetMm, double[] millilitres) {
        double totalMl() {
            return Arrays.stream(millilitres).sum();
        }

        int depthMm() {
            double left = DEPTH_SHARE * totalMl();
            int depth = 0;
            while (left > 0) {
                left -= millilitres[depth++];
            }
            return depth;
        }

        /** Patient coordinates run to the left, the back and the head. */
        String name() {
            double most = Math.max(Math.abs(outwards.x()), Math.max(Math.abs(outwards.y()), Math.abs(outwards.z())));
            if (Math.abs(outwards.x()) == most) {
                return outwards.x() > 0 ? "left" : "right";
            }
            if (Math.abs(outwards.y()) == most) {
                return outwards.y() > 0 ? "posterior" : "anterior";
            }
            return outwards.z() > 0 ? "superior" : "inferior";
        }
    }

    /** {@code folded} is on the maps' grid, z fastest. */
    public Overlaps(Scan scan, BitSet folded) {
        maps = scan.geometry();
        Shape shape = maps.shape();
        addSides(maps.stepYMm(), shape.ny());
        // Slices cannot fold across their thickness.
        if (scan.firstKSpace().shape().nz() > 1) {
            addSides(maps.stepZMm(), shape.nz());
        }
        folded.stream()
                .forEach(i -> count(maps.positionMm(
                        Math.floorDiv(i, shape.planeSize()),
                        Math.floorDiv(i, shape.nz()) % shape.ny(),
                        i % shape.nz())));
    }

    private void addSides(Vec3 stepMm, int count) {
        double lengthMm = count * stepMm.length();
        int depths = (int) Math.ceil(lengthMm) + 1;
        sides.add(new Side(stepMm.unit().times(-1), stepMm.length() / 2, new double[depths]));
        sides.add(new Side(stepMm.unit(), lengthMm - stepMm.length() / 2, new double[depths]));
    }

    private void count(Vec3 positionMm) {
        Side nearest = Collections.min(sides, Comparator.comparingDouble(side -> depthMm(side, positionMm)));
        nearest.millilitres[(int) depthMm(nearest, positionMm)] += Math.abs(maps.signedVoxelVolumeMm3()) / 1000;
    }

    private double depthMm(Side side, Vec3 positionMm) {
        return side.offsetMm - positionMm.minus(maps.originMm()).dot(side.outwards);
    }

    public List<Finding> findings(boolean corrected) {
        double overlapMl = sides.stream().mapToDouble(Side::totalMl).sum();
        if (overlapMl == 0) {
            return List.of();
        }
        List<Side> named = sides.stream()
                .filter(side -> side.totalMl() >= NAMED_SHARE * overlapMl)
                .toList();
        int depthMm = named.stream().mapToInt(Side::depthMm).max().orElseThrow();
        String detail = String.format(
                Locale.ROOT,
                "Anatomy from beyond the field of view folds in. Two tissues overlap in %.1f ml, %s, and the maps have no"
                        + " true value there. %s Widen the field of view, or add phase oversampling.",
                overlapMl,
                named.stream()
                        .map(side -> "within " + side.depthMm() + " mm of the " + side.name() + " edge")
                        .collect(Collectors.joining(" and ")),
                corrected
                        ? "A second set of coil sensitivities removed its ghosts from the rest."
                        : "The correction foldover is off, so its ghosts may lie anywhere. " + Harm.SWITCH_ON);
        Severity severity = corrected && depthMm <= SHALLOW_MM ? Severity.CAUTION : Severity.DOUBTFUL;
        return List.of(new Finding(FindingKind.FOLD_OVER, severity, detail, corrected, Map.of())
                .with("overlapMl", overlapMl)
                .with("depthMm", depthMm));
    }
}
