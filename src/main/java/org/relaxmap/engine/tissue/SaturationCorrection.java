package org.relaxmap.engine.tissue;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;

/**
 * Takes the saturation that was fitted to that of the MT pulse at its nominal strength. That pulse selects no slab, so its
 * field is the flip angle's ratio without the slab's profile.
 *
 * @param profile the slab's share of that ratio in each partition
 */
public record SaturationCorrection(double[] profile) implements Remedy<FittedMaps> {
    // Beyond these, the scale's formula turns back or amplifies nothing but noise.
    private static final double MIN_TRANSMIT = 0.3;
    private static final double MAX_TRANSMIT = 1.65;

    /** Of a transmit field's logarithm: that of a Gaussian 10 cm wide at half height. A slab's flank bends far more. */
    private static final double MAX_BEND_PER_MM2 = 0.00055;

    private static final int MAX_COLUMNS = 4000;

    public static Remedy<FittedMaps> measure(Compute compute, FittedMaps maps) {
        return maps.values().containsKey(MapKind.MT_SATURATION) ? of(maps) : Remedy.none();
    }

    public static SaturationCorrection of(FittedMaps maps) {
        List<Double> known = maps.slabProfile();
        var grid = maps.images().grid();
        return new SaturationCorrection(
                known.isEmpty()
                        ? profileIn(
                                maps.images().b1(),
                                maps.mask(),
                                grid.shape(),
                                grid.voxelSizeMm().z())
                        : known.stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** A B1 map that was measured with the scan's own slab holds its profile: the fall that is too sudden for a field. */
    static double[] profileIn(float[] b1, float[] mask, Shape box, double partitionMm) {
        double[] profile = new double[box.nz()];
        Arrays.fill(profile, 1);
        int columns = box.nx() * box.ny();
        for (int outwards : new int[] {-1, 1}) {
            double fieldStep = 0;
            for (int z = box.nz() / 2 + outwards; z >= 0 && z < box.nz(); z += outwards) {
                IntStream tissue = IntStream.iterate(
                                z, i -> i < b1.length, i -> i + (columns / MAX_COLUMNS | 1) * box.nz())
                        .filter(i -> mask[i] > 0 && b1[i] > 0 && b1[i - outwards] > 0);
                double step = new Quantiles(tissue, i -> Math.log(b1[i] / b1[i - outwards])).median();
                double steepest = fieldStep - MAX_BEND_PER_MM2 * partitionMm * partitionMm;
                if (step < steepest) {
                    profile[z] = profile[z - outwards] * Math.exp(step - steepest);
                    fieldStep = steepest;
                } else if (Double.isFinite(step)) {
                    fieldStep = Math.min(0, step);
                }
            }
        }
        return profile;
    }

    @Override
    public FittedMaps applyTo(FittedMaps maps) {
        float[] percent = Objects.requireNonNull(maps.values().get(MapKind.MT_SATURATION));
        float[] b1 = maps.images().b1();
        for (int i = 0; i < percent.length; i++) {
            percent[i] = (float) Math.min(percent[i] / scale(b1, i), 100 * Parameter.MT_SATURATION.max());
        }
        return maps;
    }

    /** A voxel's saturation as it was fitted, over that at the nominal strength. */
    public double scale(float[] b1, int voxel) {
        return SignalModel.saturationScale(
                Math.clamp(b1[voxel] / profile[voxel % profile.length], MIN_TRANSMIT, MAX_TRANSMIT));
    }

    @Override
    public List<Finding> findings(boolean applied) {
        return List.of();
    }
}
