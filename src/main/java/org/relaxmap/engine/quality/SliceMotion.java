package org.relaxmap.engine.quality;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.engine.survey.Registration;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/** Looks for a move across the slices of a 2-D scan, which no single slice shows, in the runs' finished stacks. */
public final class SliceMotion {
    /** In slices. */
    private static final Harm MISPLACED = new Harm(0.12, 0.7);

    private static final double SIGNIFICANT = 2.5;

    private SliceMotion() {}

    /** One finding, or none. */
    public static List<Finding> findings(
            Compute compute, Protocol protocol, Shape box, Vec3 voxelMm, List<float[]> magnitudes) {
        double[] flips = protocol.contrasts().stream()
                .mapToDouble(contrast -> contrast.flipAngleDeg())
                .toArray();
        // The first echo of each flip angle.
        List<Integer> chain = IntStream.range(0, flips.length)
                .filter(c -> c == 0 || flips[c] != flips[c - 1])
                .boxed()
                .sorted(Comparator.comparingDouble(c -> flips[c]))
                .toList();
        if (chain.size() < 2 || box.nz() < Registration.MIN_VOXELS) {
            return List.of();
        }
        float[] zeros = new float[box.size()];
        List<ComplexArray> images = chain.stream()
                .map(c -> new ComplexArray(magnitudes.get(c), zeros))
                .toList();
        var registration = new Registration(compute, box, voxelMm);
        var region = new HeadRegion(box, voxelMm, images.getFirst());
        double mm = 0;
        for (int i = 1; i < images.size(); i++) {
            var match = registration.match(
                    images.subList(i - 1, i),
                    images.subList(i, i + 1),
                    RigidMove.NONE,
                    flips[chain.get(i)] / flips[chain.get(i - 1)]);
            double[] p = match.pose().parameters();
            double across = region.distanceMm(RigidMove.of(0, 0, p[2], p[3], p[4], 0));
            mm = across > SIGNIFICANT * match.errorMm() ? Math.max(mm, across) : mm;
        }
        String detail = String.format(
                Locale.ROOT,
                "The head moved across the slices between the flip angles, by about %.1f mm. %s",
                mm,
                Harm.leftIn(true, "T1 is wrong at the edges of tissues", "Pad the head and repeat the scan."));
        return mm == 0
                ? List.of()
                : List.of(
                        Finding.of(FindingKind.MOTION_ACROSS_SLICES, MISPLACED.ofUncorrected(mm / voxelMm.z()), detail)
                                .with("shiftMm", mm));
    }
}
