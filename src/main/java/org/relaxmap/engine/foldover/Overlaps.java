package org.relaxmap.engine.foldover;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relaxmap.engine.foldover.FoldedTissue.Plane;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** Measures where the maps hold two tissues in a voxel, and words it. */
final class Overlaps {
    /** Of the usual brightness of tissue, the share that both tissues must have. */
    private static final double PRESENT = 0.25;

    /** A side with less than this share of all overlap is not named. */
    private static final double NAMED_SHARE = 0.1;

    /** The depth holds this share of a side's overlap, so that stray voxels do not set it. */
    private static final double DEPTH_SHARE = 0.98;

    /** Less than this share of the tissue in the planes that fold is the blur of an edge. */
    private static final double MIN_SHARE = 0.002;

    /** Scalp and skull are about this thick, so a deeper overlap reaches the brain. */
    private static final double SHALLOW_MM = 15;

    private final Geometry maps;
    private final List<Side> sides = new ArrayList<>();
    private double tissueMl;

    /** A face of the maps' box, and the overlap nearest to it in each millimetre of depth. */
    private record Side(Vec3 outwards, double offsetMm, double[] millilitres) {
        double totalMl() {
            return IntStream.range(0, millilitres.length)
                    .mapToDouble(mm -> millilitres[mm])
                    .sum();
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

    Overlaps(Geometry maps) {
        this.maps = maps;
        addSides(maps.stepYMm(), maps.shape().ny());
        addSides(maps.stepZMm(), maps.shape().nz());
    }

    private void addSides(Vec3 stepMm, int count) {
        double lengthMm = count * stepMm.length();
        int depths = (int) Math.ceil(lengthMm) + 1;
        sides.add(new Side(stepMm.unit().times(-1), stepMm.length() / 2, new double[depths]));
        sides.add(new Side(stepMm.unit(), lengthMm - stepMm.length() / 2, new double[depths]));
    }

    /** Counts a slab's voxels. Those that the maps do not show, as with phase oversampling, do not matter. */
    void add(FoldedTissue tissue, Geometry grid) {
        Shape shape = grid.shape();
        double least = PRESENT * usualBrightness(tissue);
        double voxelMl = Math.abs(grid.signedVoxelVolumeMm3()) / 1000;
        // A slice cannot fold across its thickness.
        List<Side> folding = sides.subList(0, shape.nz() > 1 ? 4 : 2);
        for (Map.Entry<Integer, Plane> entry : tissue.planes().entrySet()) {
            Plane plane = entry.getValue();
            for (int i = 0; i < plane.own().length; i++) {
                tissueMl += plane.own()[i] > least ? voxelMl : 0;
                if (plane.own()[i] > least && plane.foreign()[i] > least) {
                    int y = i / shape.nz();
                    count(folding, grid.positionMm(entry.getKey(), y, i % shape.nz()), voxelMl);
                }
            }
        }
    }

    private void count(List<Side> folding, Vec3 positionMm, double voxelMl) {
        Side nearest = folding.getFirst();
        for (Side side : folding) {
            nearest = depthMm(side, positionMm) < depthMm(nearest, positionMm) ? side : nearest;
        }
        double depthMm = depthMm(nearest, positionMm);
        if (depthMm >= 0) {
            nearest.millilitres[(int) depthMm] += voxelMl;
        }
    }

    private double depthMm(Side side, Vec3 positionMm) {
        return side.offsetMm - positionMm.minus(maps.originMm()).dot(side.outwards);
    }

    /** A mean weighted by brightness, to which empty space adds little. */
    private static double usualBrightness(FoldedTissue tissue) {
        double sum = 0;
        double sumOfSquares = 0;
        for (Plane plane : tissue.planes().values()) {
            for (double value : plane.own()) {
                sum += value;
                sumOfSquares += value * value;
            }
        }
        return sumOfSquares / sum;
    }

    List<Finding> findings(boolean corrected) {
        double overlapMl = sides.stream().mapToDouble(Side::totalMl).sum();
        if (overlapMl <= MIN_SHARE * tissueMl) {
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
                        : "The correction foldover is off, so its ghosts may lie anywhere.");
        Severity severity = corrected && depthMm <= SHALLOW_MM ? Severity.CAUTION : Severity.DOUBTFUL;
        return List.of(new Finding(FindingKind.FOLD_OVER, severity, detail, corrected, Map.of())
                .with("overlapMl", overlapMl)
                .with("depthMm", depthMm));
    }
}
