package org.relaxmap.engine.correction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.engine.survey.TissueSample;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Polynomial;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/**
 * The coils stay where they are, so tissue that has moved is received more or less strongly than before. The receive
 * field is taken to be the smooth part of the apparent proton density, once what goes with T1 has been set aside.
 */
public record ReceiveChange(Compute compute, Protocol protocol, Shape box, Vec3 voxelMm) {
    private static final int DEGREE = 6;
    private static final int MIN_VOXELS = 300;
    private static final int ROUNDS = 8;

    /** The first estimate of the field is bent by the change that it is to remove. */
    private static final int PASSES = 2;

    /** A voxel that lies this far from the field, as a logarithm, counts half. */
    private static final double OUTLYING = 0.08;

    /** No coil's field is steeper, but a polynomial beyond the tissue is. */
    private static final double STEEPEST_PER_MM = 0.03;

    /** The change is found on every so many voxels along z, and interpolated between them. */
    private static final int STEP = 8;

    /**
     * Scales each contrast's magnitudes, in place, to what the coils would have received at the start of the scan.
     * Returns the share by which the run that changed most did so, as a root mean square over the tissue.
     */
    public double divideOut(List<float[]> magnitudes, List<RigidMove> poses, float[] b1) {
        Polynomial applied = null;
        double largest = 0;
        for (int pass = 0; pass < PASSES; pass++) {
            TissueSample sample = TissueSample.of(protocol, magnitudes, b1);
            if (sample.size() < MIN_VOXELS) {
                return largest;
            }
            Polynomial before = applied;
            Polynomial field = logField(sample);
            for (RigidMove pose :
                    poses.stream().filter(pose -> !pose.isNone()).distinct().toList()) {
                List<float[]> images = IntStream.range(0, poses.size())
                        .filter(c -> poses.get(c).equals(pose))
                        .mapToObj(magnitudes::get)
                        .toList();
                scale(
                        images,
                        (x, y, z) ->
                                (before == null ? 0 : change(before, pose, x, y, z)) - change(field, pose, x, y, z));
                largest = Math.max(largest, rmsChange(field, pose, sample.voxels()));
            }
            applied = field;
        }
        return largest;
    }

    private double rmsChange(Polynomial field, RigidMove pose, int[] voxels) {
        return Math.sqrt(Arrays.stream(voxels)
                .mapToDouble(i -> change(field, pose, i / box.planeSize(), i / box.nz() % box.ny(), i % box.nz()))
                .map(change -> change * change)
                .average()
                .orElse(0));
    }

    private Polynomial logField(TissueSample sample) {
        int[] voxels = sample.voxels();
        double[] logR1 =
                Arrays.stream(sample.r1PerSecond()).map(StrictMath::log).toArray();
        double usualLogR1 = new Median().evaluate(logR1);
        Arrays.setAll(logR1, i -> logR1[i] - usualLogR1);
        double[] logDensity = Arrays.stream(sample.density())
                .map(value -> StrictMath.log(Math.max(value, Float.MIN_NORMAL)))
                .toArray();
        var field = new Polynomial(box, DEGREE, Arrays.stream(voxels));
        double slope = 0;
        for (int round = 0; round < ROUNDS; round++) {
            double withR1 = slope;
            boolean first = round == 0;
            field.fit(
                    voxel -> {
                        int i = Arrays.binarySearch(voxels, voxel);
                        return logDensity[i] - withR1 * logR1[i];
                    },
                    residual -> first ? 1 : weight(residual));
            double together = 0;
            double spread = 1e-9;
            for (int i = 0; i < voxels.length; i++) {
                double left = logDensity[i] - field.at(voxels[i]);
                double weight = weight(left - withR1 * logR1[i]);
                together += weight * left * logR1[i];
                spread += weight * logR1[i] * logR1[i];
            }
            slope = together / spread;
        }
        return field;
    }

    private static double weight(double residual) {
        return 1 / (1 + Math.pow(residual / OUTLYING, 2));
    }

    private double change(Polynomial field, RigidMove pose, int x, int y, int z) {
        Vector3D from = HeadRegion.positionMm(box, voxelMm, x, y, z);
        Vector3D by = pose.apply(from).subtract(from);
        double change = field.at(x + by.getX() / voxelMm.x(), y + by.getY() / voxelMm.y(), z + by.getZ() / voxelMm.z())
                - field.at(x, y, z);
        return Math.clamp(change, -STEEPEST_PER_MM * by.getNorm(), STEEPEST_PER_MM * by.getNorm());
    }

    private interface LogFactor {
        double at(int x, int y, int z);
    }

    private void scale(List<float[]> images, LogFactor factor) {
        compute.parallel().forEach(box.nx(), x -> {
            for (int y = 0; y < box.ny(); y++) {
                double next = StrictMath.exp(factor.at(x, y, 0));
                for (int first = 0; first < box.nz(); first += STEP) {
                    double start = next;
                    next = StrictMath.exp(factor.at(x, y, first + STEP));
                    for (float[] image : images) {
                        for (int z = first; z < Math.min(box.nz(), first + STEP); z++) {
                            image[box.indexZFastest(x, y, z)] *= (float) (start + (next - start) * (z - first) / STEP);
                        }
                    }
                }
            }
        });
    }
}
