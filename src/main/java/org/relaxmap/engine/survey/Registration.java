package org.relaxmap.engine.survey;

import static org.relaxmap.numerics.RigidMove.FREEDOMS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.survey.BlockCorrelation.Fit;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.GaussianBlur;
import org.relaxmap.numerics.transform.RigidWarp;

/**
 * Finds the rigid move between two runs from their images, coarse to fine. Brightness finds it surely, but a little
 * wrongly, since edges seem to shift when the contrast changes. The decay from the early echoes to the late ones depends
 * on neither the flip angle nor the receive field, and settles it as far as its noise allows.
 */
public final class Registration {
    private static final List<Level> LEVELS = List.of(new Level(8, 60, 12), new Level(4, 32, 8), new Level(1.5, 18, 8));

    /** How far the brightness may mislead, in voxels for each doubling of the flip angle. */
    private static final double BRIGHTNESS_BIAS = 0.05;

    /** No head moves further inside a coil. A search that does has found nothing to hold on to. */
    private static final double MAX_MM = 50;

    private static final double MAX_TURN_DEG = 30;

    /** Keeps a logarithm finite, in units of the dimmest tissue. */
    private static final double FLOOR = 0.05;

    /** A level is done when its step is this share of its blur. */
    private static final double SETTLED = 0.06;

    private static final double FINALLY_SETTLED = 0.02;

    /** A shorter axis shows no shift along it. */
    public static final int MIN_VOXELS = 6;

    /** Nor does one that is not this many times as long as the blur. */
    private static final double MIN_BLURS = 6;

    /** The slab's profile stays with the scanner while the head moves, so its edges must not count. */
    private static final double SLAB_EDGE = 0.1;

    /** A block that disagrees with the rest this many times as much as is usual, such as the jaw, counts half. */
    private static final double OUTLYING = 4;

    /** The blocks' mean likeness that noise alone stays below. A search through noise settles too, and seems precise. */
    private static final double MIN_LIKENESS = 0.2;

    /** The decay is taken between the means of so many early and late echoes, at most. */
    public static final int ECHOES_AT_EACH_END = 2;

    private final Compute compute;
    private final Shape box;
    private final Vec3 voxelMm;
    private final RigidWarp warp;
    private final ComplexArray moved;
    private final float[] sum;

    private record Level(double blurMm, double blockMm, int mostSteps) {}

    /**
     * A move that was found.
     *
     * @param pose takes the fixed run's head to the moving run's
     * @param errorMm how far the blocks' disagreement leaves the tissue's place in doubt; infinite if nothing matched
     */
    public record Match(RigidMove pose, double errorMm) {}

    public Registration(Compute compute, Shape box, Vec3 voxelMm) {
        this.compute = compute;
        this.box = box;
        this.voxelMm = voxelMm;
        warp = new RigidWarp(compute.kernels(), compute.parallel(), box, voxelMm.x(), voxelMm.y(), voxelMm.z());
        moved = ComplexArray.zeros(box.size());
        sum = new float[box.size()];
    }

    /**
     * Each list holds a run's echoes in order.
     *
     * @param start none, or an earlier answer, which spares the coarse levels
     * @param flipRatio the larger flip angle over the smaller
     */
    public Match match(List<ComplexArray> fixed, List<ComplexArray> moving, RigidMove start, double flipRatio) {
        var region = new HeadRegion(box, voxelMm, fixed.getFirst());
        Match bright = new Match(start, 0);
        for (Level level : start.isNone() ? LEVELS : List.of(LEVELS.getLast())) {
            bright = settle(fixed.subList(0, 1), moving.subList(0, 1), bright.pose, level, region);
        }
        double coarsestMm = Math.max(voxelMm.y(), box.nz() < MIN_VOXELS ? 0 : voxelMm.z());
        if (ranAway(bright, region) || bright.errorMm > BRIGHTNESS_BIAS * coarsestMm) {
            // The coarse levels may have led astray, in an object with little shape at their scale.
            Match near = settle(fixed.subList(0, 1), moving.subList(0, 1), RigidMove.NONE, LEVELS.getLast(), region);
            bright = ranAway(bright, region) || near.errorMm < bright.errorMm ? near : bright;
        }
        if (ranAway(bright, region)) {
            return new Match(RigidMove.NONE, Double.POSITIVE_INFINITY);
        }
        double brightError = Math.hypot(
                bright.errorMm, BRIGHTNESS_BIAS * coarsestMm * Math.max(1, Math.log(flipRatio) / Math.log(2)));
        if (fixed.size() == 1 || moving.size() == 1) {
            return new Match(bright.pose, brightError);
        }
        Match decay = settle(fixed, moving, bright.pose, LEVELS.getLast(), region);
        double share = 1 / (1 + Math.pow(decay.errorMm / brightError, 2));
        double[] step = bright.pose.inverse().after(decay.pose).parameters();
        RigidMove refined = bright.pose.after(
                RigidMove.of(Arrays.stream(step).map(value -> share * value).toArray()));
        // In mixed voxels the decay changes with the flip angle too, so a move that it alone shows is none.
        boolean seenInBoth = region.distanceMm(bright.pose) > region.distanceMm(refined) / 2;
        return new Match(seenInBoth ? refined : bright.pose, 1 / Math.hypot(1 / brightError, 1 / decay.errorMm));
    }

    private static boolean ranAway(Match match, HeadRegion region) {
        return match.pose.turnDeg() > MAX_TURN_DEG
                || region.distanceMm(match.pose) > MAX_MM
                || Double.isInfinite(match.errorMm);
    }

    private Match settle(
            List<ComplexArray> fixed, List<ComplexArray> moving, RigidMove start, Level level, HeadRegion region) {
        double movingDimmest = new HeadRegion(box, voxelMm, moving.getFirst()).dimmest();
        List<float[]> target = blurred(channels(fixed, RigidMove.NONE), level, region.dimmest());
        boolean finest = level.equals(LEVELS.getLast());
        double settledMm = level.blurMm * (finest ? FINALLY_SETTLED : SETTLED);
        RigidMove pose = start;
        List<Fit> fits = List.of();
        List<PoseEquations> blocks = List.of();
        for (int i = 0; i < level.mostSteps; i++) {
            fits = blocks(target, blurred(channels(moving, pose), level, movingDimmest), level);
            blocks = weighted(fits.stream().map(Fit::equations).toList());
            RigidMove step = RigidMove.of(total(blocks).step());
            boolean settled = region.distanceMm(step) < settledMm;
            // A coarse level's last step is left to the next, which spares a still head its warps.
            pose = settled && !finest ? pose : pose.after(step);
            if (settled) {
                break;
            }
        }
        // The decay is mostly noise in any scan, and only refines what the brightness has found.
        boolean alike = fixed.size() > 1
                || fits.stream().mapToDouble(Fit::likeness).average().orElse(0) > MIN_LIKENESS;
        return new Match(pose, alike ? errorMm(blocks, region) : Double.POSITIVE_INFINITY);
    }

    /** The mean magnitudes of the early and of the late echoes, with the pose undone. */
    private List<float[]> channels(List<ComplexArray> echoes, RigidMove pose) {
        int each = Math.clamp(echoes.size() / 2, 1, ECHOES_AT_EACH_END);
        List<float[]> channels = new ArrayList<>();
        for (int first : echoes.size() == 1 ? new int[] {0} : new int[] {0, echoes.size() - each}) {
            float[] channel = new float[box.size()];
            for (ComplexArray echo : echoes.subList(first, first + each)) {
                moved.copyFrom(echo);
                warp.undo(pose, moved);
                compute.kernels().magnitudes(moved, 0, sum, 0, sum.length);
                compute.kernels().combine(1, channel, 0, 1f / each, sum, 0, channel, 0, sum.length);
            }
            channels.add(channel);
        }
        return channels;
    }

    /** In units of the dimmest tissue. */
    private List<float[]> blurred(List<float[]> channels, Level level, double dimmest) {
        float[][] result = new float[channels.size()][box.size()];
        compute.parallel().forEach(result.length, c -> {
            new GaussianBlur(compute.kernels(), box, sigma(level, 0), sigma(level, 1), sigma(level, 2))
                    .apply(channels.get(c), result[c]);
            compute.kernels().combine((float) (1 / dimmest), result[c], 0, 0, result[c], 0, result[c], 0, box.size());
        });
        return List.of(result);
    }

    private int length(int axis) {
        return axis == 0 ? box.nx() : axis == 1 ? box.ny() : box.nz();
    }

    private double voxelMm(int axis) {
        return axis == 0 ? voxelMm.x() : axis == 1 ? voxelMm.y() : voxelMm.z();
    }

    private boolean isThin(Level level, int axis) {
        return length(axis) < MIN_VOXELS || length(axis) * voxelMm(axis) < MIN_BLURS * level.blurMm;
    }

    /** In voxels. Central differences need some blur even on a coarse axis. */
    private double sigma(Level level, int axis) {
        return isThin(level, axis) ? 0 : Math.max(0.6, level.blurMm / voxelMm(axis));
    }

    /** The voxels of an axis that are compared, in blocks. */
    private record Tiling(int first, int end, int stride, int block) {
        int blocks() {
            return Math.ceilDiv(end - first, block);
        }

        int[] voxels(int index) {
            int from = first + index * block;
            return IntStream.iterate(from, i -> i < Math.min(end, from + block), i -> i + stride)
                    .toArray();
        }
    }

    private Tiling tiling(Level level, int axis) {
        int n = length(axis);
        int margin = isThin(level, axis)
                ? 0
                : Math.clamp(
                        Math.round(axis == 2 ? SLAB_EDGE * n + sigma(level, axis) : 2 * sigma(level, axis)), 1, n / 3);
        int stride = (int) Math.max(1, Math.round(1.4 * sigma(level, axis)));
        int samples = (int) Math.max(box.nz() == 1 ? 6 : 3, Math.round(level.blockMm / voxelMm(axis) / stride));
        return new Tiling(margin, n - margin, stride, samples * stride);
    }

    private List<Fit> blocks(List<float[]> fixed, List<float[]> moving, Level level) {
        Tiling alongX = tiling(level, 0);
        Tiling alongY = tiling(level, 1);
        Tiling alongZ = tiling(level, 2);
        List<List<Fit>> rows = compute.allocate(alongX.blocks() * alongY.blocks(), ArrayList::new);
        compute.parallel().forEach(rows.size(), row -> {
            int[] xs = alongX.voxels(row / alongY.blocks());
            int[] ys = alongY.voxels(row % alongY.blocks());
            for (int z = 0; z < alongZ.blocks(); z++) {
                Fit fit = block(fixed, moving, level, xs, ys, alongZ.voxels(z));
                if (fit != null) {
                    rows.get(row).add(fit);
                }
            }
        });
        return rows.stream().flatMap(List::stream).toList();
    }

    private @Nullable Fit block(List<float[]> fixed, List<float[]> moving, Level level, int[] xs, int[] ys, int[] zs) {
        boolean[] thin = {isThin(level, 0), isThin(level, 1), isThin(level, 2)};
        var correlation = new BlockCorrelation();
        double[] features = new double[BlockCorrelation.FEATURES];
        features[0] = 1;
        for (int x : xs) {
            for (int y : ys) {
                for (int z : zs) {
                    int at = box.indexZFastest(x, y, z);
                    if (fixed.getFirst()[at] < 1) {
                        continue;
                    }
                    Vector3D mm = HeadRegion.positionMm(box, voxelMm, x, y, z);
                    features[BlockCorrelation.FIXED] = logarithm(fixed, at);
                    features[BlockCorrelation.MOVING] = logarithm(moving, at);
                    PoseEquations.changes(
                            thin[0] ? 0 : slope(fixed, at, 0, box.planeSize()),
                            thin[1] ? 0 : slope(fixed, at, 1, box.nz()),
                            thin[2] ? 0 : slope(fixed, at, 2, 1),
                            mm.getX(),
                            mm.getY(),
                            mm.getZ(),
                            features,
                            BlockCorrelation.CHANGES);
                    for (int axis = 0; axis < 3; axis++) {
                        if (thin[axis]) {
                            // Nor does it show a turn towards it.
                            features[BlockCorrelation.CHANGES + 3 + (axis + 1) % 3] = 0;
                            features[BlockCorrelation.CHANGES + 3 + (axis + 2) % 3] = 0;
                        }
                    }
                    correlation.add(features);
                }
            }
        }
        return correlation.fit();
    }

    /** Of the one channel, or of the early channel over the late one. It makes the receive field an offset. */
    private static double logarithm(List<float[]> channels, int at) {
        return FastMath.log(
                (channels.getFirst()[at] + FLOOR) / (channels.size() == 1 ? 1 : channels.getLast()[at] + FLOOR));
    }

    /** Of {@link #logarithm}, for each mm. */
    private double slope(List<float[]> channels, int at, int axis, int stride) {
        double slope = 0;
        for (int c = 0; c < channels.size(); c++) {
            float[] image = channels.get(c);
            slope += (1 - 2 * c) * (image[at + stride] - image[at - stride]) / (image[at] + FLOOR);
        }
        return slope / (2 * voxelMm(axis));
    }

    private static List<PoseEquations> weighted(List<PoseEquations> blocks) {
        double[] step = total(blocks).step();
        double[] dissent = blocks.stream()
                .mapToDouble(block -> {
                    RealVector left = leftOver(block, step);
                    return IntStream.range(0, 3)
                            .mapToDouble(i -> left.getEntry(i) * left.getEntry(i) / (block.curvature()[i][i] + 1e-12))
                            .sum();
                })
                .toArray();
        double usual = new Median().evaluate(dissent);
        return IntStream.range(0, dissent.length)
                .mapToObj(b -> {
                    PoseEquations block = PoseEquations.zeros();
                    block.add(1 / (1 + dissent[b] / (OUTLYING * usual + 1e-12)), blocks.get(b));
                    return block;
                })
                .toList();
    }

    private static RealVector leftOver(PoseEquations block, double[] step) {
        return MatrixUtils.createRealVector(block.slope())
                .subtract(MatrixUtils.createRealVector(
                        MatrixUtils.createRealMatrix(block.curvature()).operate(step)));
    }

    private static PoseEquations total(List<PoseEquations> blocks) {
        PoseEquations total = PoseEquations.zeros();
        blocks.forEach(block -> total.add(1, block));
        return total;
    }

    /** The sandwich estimate: each block's pull on the answer, in quadrature. */
    private static double errorMm(List<PoseEquations> blocks, HeadRegion region) {
        if (blocks.size() < 2 * FREEDOMS) {
            return Double.POSITIVE_INFINITY;
        }
        PoseEquations total = total(blocks);
        RealMatrix inverse = total.inverse();
        double[] step = total.step();
        double[][] covariance = new double[FREEDOMS][FREEDOMS];
        for (PoseEquations block : blocks) {
            RealVector pull = inverse.operate(leftOver(block, step));
            for (int i = 0; i < FREEDOMS; i++) {
                for (int j = 0; j < FREEDOMS; j++) {
                    covariance[i][j] += pull.getEntry(i) * pull.getEntry(j);
                }
            }
        }
        return region.spreadMm(MatrixUtils.createRealMatrix(covariance));
    }
}
