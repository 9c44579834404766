package org.relaxmap.engine.correction.patient;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.SolvedImages;
import org.relaxmap.engine.maps.TissueSample;
import org.relaxmap.engine.quality.Harm;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Polynomial;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/**
 * The coils stay where they are, so tissue that has moved is received more or less strongly than before. The receive
 * field is taken to be the smooth part of the apparent proton density, once what goes with T1 has been set aside.
 *
 * @param field its logarithm; null until it has been estimated
 * @param share by which the run that changed most did so, as a root mean square over the tissue
 */
public record ReceiveChange(
        Compute compute, Shape box, Vec3 voxelMm, @Nullable Polynomial field, double share)
        implements Remedy<SolvedImages> {
    /** As a share of the signal. Much of it is fine detail near the coils, which cannot be told from the tissue. */
    private static final Harm RECEIVE_CHANGE = new Harm(0.055, 0.25);

    /** A coil's field bends no more than once in this length. More terms would follow the edge of a small object. */
    private static final double MM_PER_DEGREE = 25;

    private static final int MAX_DEGREE = 6;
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

    public static Remedy<SolvedImages> measure(Compute compute, SolvedImages images) {
        var change =
                new ReceiveChange(compute, images.grid().shape(), images.grid().voxelSizeMm(), null, 0);
        for (int pass = 0; pass < PASSES && !images.poses().isEmpty(); pass++) {
            change = change.refined(images);
        }
        return change;
    }

    private ReceiveChange refined(SolvedImages images) {
        TissueSample sample = TissueSample.of(
                images,
                (c, voxel) -> corrected(
                        images.magnitudes().get(c)[voxel], images.poses().get(c), voxel));
        if (sample.size() < MIN_VOXELS) {
            return this;
        }
        Polynomial found = logField(sample);
        double largest = images.poses().stream()
                .distinct()
                .mapToDouble(pose -> rmsChange(found, pose, sample.voxels()))
                .reduce(share, Math::max);
        return new ReceiveChange(compute, box, voxelMm, found, largest);
    }

    /** Scales each contrast's magnitudes to what the coils would have received at the start of the scan. */
    @Override
    public SolvedImages applyTo(SolvedImages images) {
        List<RigidMove> poses = images.poses();
        for (RigidMove pose :
                poses.stream().filter(pose -> !pose.isNone()).distinct().toList()) {
            List<float[]> own = IntStream.range(0, poses.size())
                    .filter(c -> poses.get(c).equals(pose))
                    .mapToObj(images.magnitudes()::get)
                    .toList();
            scale(own, pose);
        }
        return images;
    }

    @Override
    public List<Finding> findings(boolean applied) {
        String detail = String.format(
                Locale.ROOT,
                "The move changed how strongly the coils receive the tissue, by %.0f %%. Most of that was divided out, but T1 may be off near the coils. %s",
                100 * share,
                MoveFindings.REMEDY);
        Severity severity = RECEIVE_CHANGE.of(share);
        return severity == Severity.NOTE
                ? List.of()
                : List.of(new Finding(FindingKind.RECEIVE_CHANGE, severity, detail, true, Map.of())
                        .with("changePercent", 100 * share));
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
        var field = new Polynomial(box, degree(voxels), Arrays.stream(voxels));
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

    private int degree(int[] voxels) {
        double widthMm = Stream.<IntToDoubleFunction>of(
                        i -> voxelMm.x() * Math.floorDiv(i, box.planeSize()),
                        i -> voxelMm.y() * (i / box.nz() % box.ny()),
                        i -> voxelMm.z() * (i % box.nz()))
                .map(place -> Arrays.stream(voxels).mapToDouble(place).summaryStatistics())
                .mapToDouble(range -> range.getMax() - range.getMin())
                .max()
                .orElseThrow();
        return Math.clamp((long) (widthMm / MM_PER_DEGREE), 1, MAX_DEGREE);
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

    private double factor(RigidMove pose, int x, int y, int z) {
        return field == null ? 1 : StrictMath.exp(-change(field, pose, x, y, z));
    }

    /** What {@link #applyTo} makes of one magnitude. */
    private float corrected(float magnitude, RigidMove pose, int voxel) {
        if (pose.isNone()) {
            return magnitude;
        }
        int x = voxel / box.planeSize();
        int y = voxel / box.nz() % box.ny();
        int along = voxel % box.nz() % STEP;
        int first = voxel % box.nz() - along;
        return magnitude * between(factor(pose, x, y, first), factor(pose, x, y, first + STEP), along);
    }

    private static float between(double start, double next, int along) {
        return (float) (start + (next - start) * along / STEP);
    }

    private void scale(List<float[]> images, RigidMove pose) {
        compute.parallel().forEach(box.nx(), x -> {
            for (int y = 0; y < box.ny(); y++) {
                double next = factor(pose, x, y, 0);
                for (int first = 0; first < box.nz(); first += STEP) {
                    double start = next;
                    next = factor(pose, x, y, first + STEP);
                    for (float[] image : images) {
                        for (int z = first; z < Math.min(box.nz(), first + STEP); z++) {
                            image[box.indexZFastest(x, y, z)] *= between(start, next, z - first);
                        }
                    }
                }
            }
        });
    }
}
