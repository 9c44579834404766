package org.relaxmap.engine.images;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/**
 * A scan's magnitudes on the grid of the maps.
 *
 * @param poses for each contrast, the move that has been undone in it; empty for a head that lay still
 */
public record GivenImages(ImageScan scan, List<float[]> magnitudes, List<RigidMove> poses) {
    private static final int SAMPLES = 20_000;

    public static GivenImages read(Compute compute, ImageScan scan, Runnable checkpoint) {
        Geometry grid = scan.geometry();
        float[][] magnitudes = new float[scan.grids().size()][];
        compute.parallel()
                .forEach(
                        scan.stacks().size(),
                        stack -> scan.stacks().get(stack).read((image, contrast) -> {
                            checkpoint.run();
                            magnitudes[contrast] = image.geometry().coincidesWith(grid)
                                    ? Grids.values(image)
                                    : Resampling.onto(grid, image, checkpoint);
                        }));
        return new GivenImages(scan, List.of(magnitudes), List.of());
    }

    public Shape box() {
        return scan.geometry().shape();
    }

    /** Each run's echoes, in the protocol's order. */
    public List<List<float[]>> runs() {
        List<List<float[]>> runs = new ArrayList<>();
        int first = 0;
        for (Excitation run : scan.protocol().excitations()) {
            runs.add(magnitudes.subList(first, first + run.echoTimesMs().size()));
            first += run.echoTimesMs().size();
        }
        return runs;
    }

    /** Voxels spread evenly over the grid, enough for any statistic. */
    int[] sample() {
        int size = box().size();
        return IntStream.iterate(0, i -> i < size, i -> i + (size / SAMPLES | 1))
                .toArray();
    }

    /** The least value of this image that counts as tissue. */
    double dimmest(float[] image) {
        return HeadRegion.dimmest(
                Arrays.stream(sample()).mapToDouble(i -> image[i]).toArray());
    }

    /** The voxels whose tissue lay outside the field of view of some image. */
    public BitSet uncovered() {
        record View(Geometry grid, RigidMove pose) {}
        var voxels = new BitSet();
        IntStream.range(0, magnitudes.size())
                .mapToObj(c -> new View(scan.grids().get(c), poses.isEmpty() ? RigidMove.NONE : poses.get(c)))
                .distinct()
                .filter(view -> !view.pose.isNone() || !view.grid.coincidesWith(scan.geometry()))
                .forEach(view -> addBeyond(view.grid, view.pose, voxels));
        return voxels;
    }

    private void addBeyond(Geometry own, RigidMove pose, BitSet voxels) {
        Shape box = box();
        for (int x = 0; x < box.nx(); x++) {
            for (int y = 0; y < box.ny(); y++) {
                Vec3 first = moved(pose, x, y, 0);
                Vec3 step = moved(pose, x, y, 1).minus(first);
                Vec3 ownFirst = indicesIn(own, first);
                Vec3 ownStep = indicesIn(own, first.plus(step)).minus(ownFirst);
                for (int z = 0; z < box.nz(); z++) {
                    // The move was undone on the grid of the maps, so that must hold the tissue too.
                    if (!scan.geometry().holdsIndices(first.plus(step.times(z)))
                            || !own.holdsIndices(ownFirst.plus(ownStep.times(z)))) {
                        voxels.set(box.indexZFastest(x, y, z));
                    }
                }
            }
        }
    }

    private Vec3 indicesIn(Geometry other, Vec3 indices) {
        return other.indicesOf(scan.geometry().positionMm(indices.x(), indices.y(), indices.z()));
    }

    /** The indices to which a move takes a voxel's tissue. */
    private Vec3 moved(RigidMove pose, int x, int y, int z) {
        Vec3 voxelMm = scan.geometry().voxelSizeMm();
        Vector3D from = HeadRegion.positionMm(box(), voxelMm, x, y, z);
        Vector3D by = pose.apply(from).subtract(from);
        return new Vec3(x + by.getX() / voxelMm.x(), y + by.getY() / voxelMm.y(), z + by.getZ() / voxelMm.z());
    }
}
