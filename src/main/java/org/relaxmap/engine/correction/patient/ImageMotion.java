package org.relaxmap.engine.correction.patient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.images.GivenImages;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.engine.survey.Registration;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.RigidWarp;

/**
 * Aligns runs that came as images to the first, each by way of its neighbour in flip angle. A move within a run left
 * its mark in k-space, and cannot be seen here.
 */
public final class ImageMotion implements Remedy<GivenImages> {
    private final Compute compute;
    private final List<RigidMove> poses;
    private final double errorMm;
    private final MoveFindings wording;

    /** @param poses one for each run */
    private ImageMotion(Compute compute, List<RigidMove> poses, double errorMm, MoveFindings wording) {
        this.compute = compute;
        this.poses = List.copyOf(poses);
        this.errorMm = errorMm;
        this.wording = wording;
    }

    public static Remedy<GivenImages> measure(Compute compute, GivenImages images) {
        List<Excitation> excitations = images.scan().protocol().excitations();
        if (excitations.size() < 2) {
            return Remedy.none();
        }
        Shape box = images.box();
        Vec3 voxelMm = images.scan().geometry().voxelSizeMm();
        float[] zeros = new float[box.size()];
        List<List<ComplexArray>> runs = images.runs().stream()
                .map(run ->
                        run.stream().map(echo -> new ComplexArray(echo, zeros)).toList())
                .toList();
        var region = new HeadRegion(box, voxelMm, runs.getFirst().getFirst());
        var registration = new Registration(compute, box, voxelMm);
        boolean flat = !images.scan().isSlab();
        double sizeMm = Math.max(Math.max(voxelMm.x(), voxelMm.y()), flat ? 0 : voxelMm.z());
        double mimicry = Survey.mimicry(
                Math.min(Math.min(box.nx() * voxelMm.x(), box.ny() * voxelMm.y()), box.nz() * voxelMm.z()));
        List<RigidMove> poses = new ArrayList<>(List.of(RigidMove.NONE));
        double errorMm = 0;
        for (int run = 1; run < runs.size(); run++) {
            // MT runs come last, and are most like the first.
            int from = excitations.get(run).mtPulse() ? 0 : run - 1;
            double flipRatio =
                    excitations.get(run).flipAngleDeg() / excitations.get(from).flipAngleDeg();
            Registration.Match link = registration.match(
                    runs.get(from), runs.get(run), RigidMove.NONE, Double.isNaN(flipRatio) ? 1 : flipRatio);
            boolean real = MotionTracker.isReal(link, region, sizeMm, mimicry);
            poses.add(real ? link.pose().after(poses.get(from)) : poses.get(from));
            errorMm = Math.max(errorMm, link.errorMm());
        }
        return new ImageMotion(
                compute,
                poses,
                errorMm,
                new MoveFindings(region, sizeMm, 1, flat, "in the run of the lowest flip angle"));
    }

    @Override
    public GivenImages applyTo(GivenImages images) {
        if (wording.flat() || poses.stream().allMatch(RigidMove::isNone)) {
            return images;
        }
        Shape box = images.box();
        Vec3 voxelMm = images.scan().geometry().voxelSizeMm();
        var warp = new RigidWarp(compute.kernels(), compute.parallel(), box, voxelMm.x(), voxelMm.y(), voxelMm.z());
        float[] imaginary = new float[box.size()];
        List<RigidMove> byContrast = new ArrayList<>();
        for (int run = 0; run < poses.size(); run++) {
            List<float[]> echoes = images.runs().get(run);
            for (float[] echo : echoes) {
                Arrays.fill(imaginary, 0);
                warp.undo(poses.get(run), new ComplexArray(echo, imaginary));
                for (int i = 0; i < echo.length; i++) {
                    echo[i] = Math.max(0, echo[i]);
                }
            }
            byContrast.addAll(Collections.nCopies(echoes.size(), poses.get(run)));
        }
        return new GivenImages(images.scan(), images.magnitudes(), byContrast);
    }

    @Override
    public List<Finding> findings(boolean applied) {
        List<RigidMove> moves = poses.stream().filter(pose -> !pose.isNone()).toList();
        return moves.isEmpty()
                ? wording.unchecked(errorMm).stream().toList()
                : List.of(wording.between(moves, moves, errorMm, applied));
    }
}
