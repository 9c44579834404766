package org.relaxmap.engine.tissue;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.mri.TissueSummary.Quartiles;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;

/** Each voxel's class. Volumes count all voxels of a class, and the maps' values only those that hold little else. */
public final class Segmentation {
    /** Voxels that were sorted by their own noise would have a biased median. */
    private static final double SMOOTHING_MM = 1;

    private static final double MIN_SOFT_SHARE = 0.95;

    /** More would move no quartile by a thousandth. */
    private static final int MAX_SAMPLES = 100_000;

    private record Members(double volumeMl, int[] pure) {}

    private final Map<TissueClass, Members> classes = new EnumMap<>(TissueClass.class);
    private final byte[] labels;

    /**
     * What lies within a few millimetres of each voxel.
     *
     * @param whiteR1 the level of white matter there
     * @param softShare below 1 beside the brain's edge, a vein or a nucleus rich in iron
     * @param r1 the mean of the soft tissue
     */
    record Surroundings(float[] whiteR1, float[] softShare, float[] r1) {
        private static final double REACH_MM = 2;

        static Surroundings of(CellMaps maps, BrainOutline brain, float[] whiteR1) {
            Cells cells = maps.cells();
            float[] share = cells.blurred(i -> brain.soft().get(i) ? 1 : 0, REACH_MM);
            float[] sum = cells.blurred(i -> brain.soft().get(i) ? maps.r1()[i] : 0, REACH_MM);
            return new Surroundings(
                    cells.interpolated(whiteR1),
                    cells.interpolated(share),
                    cells.interpolated(cells.of(i -> share[i] > 0 ? sum[i] / share[i] : 0)));
        }
    }

    /** {@code tissue} is 1 in the voxels to be sorted, else 0. */
    Segmentation(Compute compute, Shape box, Vec3 voxelMm, VoxelMaps maps, float[] tissue, Surroundings around) {
        double voxelMl = voxelMm.x() * voxelMm.y() * voxelMm.z() / 1e3;
        labels = new byte[box.size()];
        float[][] blurred = new float[2][box.size()];
        compute.parallel().forEach(2, k -> {
            float[] values = new float[box.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = tissue[i] == 0 ? 0 : (float) (maps.density(i) * (k == 0 ? 1 : maps.r1(i)));
            }
            compute.blur(box, voxelMm, SMOOTHING_MM).apply(values, blurred[k]);
        });
        List<TissueClass> kinds = List.of(TissueClass.values());
        Members[] members = new Members[kinds.size()];
        compute.parallel()
                .forEach(members.length, k -> members[k] = gather(kinds.get(k), tissue, blurred, around, voxelMl));
        for (int k = 0; k < members.length; k++) {
            classes.put(kinds.get(k), members[k]);
        }
    }

    /** {@code blurred} holds the proton density, and its product with R1. */
    private Members gather(TissueClass kind, float[] tissue, float[][] blurred, Surroundings around, double voxelMl) {
        IntStream.Builder pure = IntStream.builder();
        int count = 0;
        for (int i = 0; i < tissue.length; i++) {
            if (tissue[i] == 0) {
                continue;
            }
            double t1OverWhite = around.whiteR1[i] * blurred[0][i] / blurred[1][i];
            if (TissueClass.of(t1OverWhite) == kind) {
                count++;
                labels[i] = (byte) kind.label();
                if (around.softShare[i] > MIN_SOFT_SHARE
                        && kind.isPure(t1OverWhite, around.whiteR1[i] / around.r1[i])) {
                    pure.add(i);
                }
            }
        }
        return new Members(count * voxelMl, thinned(pure.build().toArray()));
    }

    private static int[] thinned(int[] all) {
        int stride = all.length / MAX_SAMPLES + 1;
        return IntStream.range(0, all.length / stride).map(i -> all[i * stride]).toArray();
    }

    /** Each voxel's {@link TissueClass#label}, or zero. */
    float[] labels() {
        float[] values = new float[labels.length];
        for (int i = 0; i < values.length; i++) {
            values[i] = labels[i];
        }
        return values;
    }

    /** The voxels whose values are reported for a class. */
    public IntStream reported(TissueClass kind) {
        return IntStream.of(members(kind).pure);
    }

    private Members members(TissueClass kind) {
        return Objects.requireNonNull(classes.get(kind));
    }

    double median(TissueClass kind, float[] map) {
        return new Quantiles(reported(kind), i -> map[i]).median();
    }

    /** A class with no pure voxel, as fluid may be on a coarse grid, has a volume and no values. */
    List<TissueSummary> summaries(Map<MapKind, float[]> maps) {
        List<TissueSummary> summaries = new ArrayList<>();
        for (TissueClass kind : TissueClass.values()) {
            Map<MapKind, Quartiles> values = new EnumMap<>(MapKind.class);
            maps.forEach((map, voxels) -> {
                if (map.role() == MapKind.Role.TISSUE
                        && reported(kind).findAny().isPresent()) {
                    var quantiles = new Quantiles(reported(kind), i -> voxels[i]);
                    values.put(map, new Quartiles(quantiles.at(25), quantiles.median(), quantiles.at(75)));
                }
            });
            summaries.add(new TissueSummary(kind.id(), members(kind).volumeMl, Collections.unmodifiableMap(values)));
        }
        return List.copyOf(summaries);
    }
}
