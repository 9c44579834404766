package org.relaxmap.engine.maps;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/**
 * Finds the voxels at the two ends of a 3-D slab that the pulse did not excite as the fit assumes. A partition is on the
 * slab's flank if its flip angle is known to be weak, or if the maps show a fall that the calibration lacks.
 */
public final class SlabEdges {
    /** Of the strongest partition's known flip angle. Below it, the angle changes too fast to be known in a voxel. */
    private static final double MIN_KNOWN_SHARE = 0.5;

    /** A flip angle that is this share of the assumed one shortens T1 by a fifth. */
    private static final double MIN_UNKNOWN_SHARE = 0.9;

    /** A transmit field at 3 T falls by about half as much, and a slab's flank by several times more. */
    private static final double STEEP_PER_MM = 0.008;

    private static final int MAX_COLUMNS = 4000;
    private static final int MIN_COLUMNS = 30;

    private final SolvedImages images;
    private final Shape box;

    /** The index at z = 0 of columns along z, spread evenly. */
    private final int[] columns;

    /** For each z and column, the sum of all images. */
    private final float[][] brightness;

    private final double dimmest;

    private SlabEdges(SolvedImages images) {
        this.images = images;
        box = images.grid().shape();
        int all = box.nx() * box.ny();
        columns = IntStream.iterate(0, i -> i < all, i -> i + (all / MAX_COLUMNS | 1))
                .map(i -> i * box.nz())
                .toArray();
        brightness = new float[box.nz()][columns.length];
        for (float[] image : images.magnitudes()) {
            for (int column = 0; column < columns.length; column++) {
                for (int z = 0; z < box.nz(); z++) {
                    brightness[z][column] += image[columns[column] + z];
                }
            }
        }
        dimmest = HeadRegion.dimmest(IntStream.range(0, 8 * columns.length)
                .mapToDouble(i -> brightness[(2 * (i % 8) + 1) * box.nz() / 16][i / 8])
                .toArray());
    }

    /** The voxels that lay on a flank or outside the slab in any run. Only T1 and what follows it need the flip angle. */
    public static BitSet of(SolvedImages images, Map<MapKind, float[]> maps) {
        var edges = new SlabEdges(images);
        boolean[] flank = new boolean[edges.box.nz()];
        float[] t1 = maps.get(MapKind.T1);
        float[] density = maps.get(MapKind.PD);
        if (t1 != null && density != null) {
            edges.markKnown(flank);
            edges.markUnknown(flank, t1, density, 1);
            edges.markUnknown(flank, t1, density, -1);
        }
        var voxels = new BitSet();
        Stream.concat(Stream.of(RigidMove.NONE), images.poses().stream())
                .distinct()
                .forEach(pose -> edges.addBeyond(flank, pose, voxels));
        return voxels;
    }

    /** The voxels of partition z whose columns hold tissue there and in another. */
    private int[] tissueIn(int z, int other) {
        return IntStream.range(0, columns.length)
                .filter(column -> brightness[z][column] > dimmest && brightness[other][column] > dimmest)
                .map(column -> columns[column] + z)
                .toArray();
    }

    private void markKnown(boolean[] flank) {
        // Where the pulse is weak, no tissue is bright; so judge every partition under the same columns.
        int[] middle = tissueIn(box.nz() / 2, box.nz() / 2);
        double[] b1 = IntStream.range(0, box.nz())
                .mapToDouble(z -> new Quantiles(IntStream.of(middle), i -> images.b1()[i - box.nz() / 2 + z]).median())
                .toArray();
        double strongest = Arrays.stream(b1).max().orElseThrow();
        for (int z = 0; z < flank.length; z++) {
            flank[z] = b1[z] < MIN_KNOWN_SHARE * strongest;
        }
    }

    /**
     * A flip angle that is too weak lowers T1 by its square, and proton density in proportion. Anatomy may do the same
     * from one partition to the next, but a flank goes on falling for as long as there is signal.
     */
    private void markUnknown(boolean[] flank, float[] t1, float[] density, int outwards) {
        double steep = Math.exp(-STEEP_PER_MM * images.grid().voxelSizeMm().z());
        double[] share = new double[flank.length];
        Arrays.fill(share, 1);
        for (int z = flank.length / 2 + outwards; z >= 0 && z < flank.length; z += outwards) {
            int[] pairs = IntStream.of(tissueIn(z, z - outwards))
                    .filter(i -> t1[i] > 0 && t1[i - outwards] > 0)
                    .toArray();
            share[z] = share[z - outwards];
            if (pairs.length >= MIN_COLUMNS) {
                double step = Math.sqrt(new Quantiles(IntStream.of(pairs), i -> t1[i] / t1[i - outwards]).median());
                if (step < steep
                        && new Quantiles(IntStream.of(pairs), i -> density[i] / density[i - outwards]).median()
                                < steep) {
                    share[z] *= step;
                } else {
                    Arrays.fill(share, 1);
                }
            }
        }
        for (int z = 0; z < flank.length; z++) {
            flank[z] |= share[z] < MIN_UNKNOWN_SHARE;
        }
    }

    /** The slab stays where it is when the head moves. */
    private void addBeyond(boolean[] flank, RigidMove pose, BitSet voxels) {
        Vec3 voxelMm = images.grid().voxelSizeMm();
        double perPartition = pose.turn().applyTo(Vector3D.PLUS_K).getZ();
        int centre = box.nz() / 2;
        for (int x = 0; x < box.nx(); x++) {
            for (int y = 0; y < box.ny(); y++) {
                double first =
                        pose.apply(HeadRegion.positionMm(box, voxelMm, x, y, 0)).getZ() / voxelMm.z() + centre;
                for (int z = 0; z < box.nz(); z++) {
                    long moved = Math.round(first + z * perPartition);
                    if (moved < 0 || moved >= flank.length || flank[(int) moved]) {
                        voxels.set(box.indexZFastest(x, y, z));
                    }
                }
            }
        }
    }
}
