package org.relaxmap.pipeline.results;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.util.List;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.apache.commons.math3.geometry.euclidean.threed.RotationConvention;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.RunTrace;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.RigidMove;

/**
 * A {@link RunTrace} as the report gives it.
 *
 * @param run from 1, in the order of the protocol's flip angles
 */
public record RunSummary(
        int run,
        @Nullable Double flipAngleDeg,
        double startSeconds,
        double endSeconds,
        List<ReportedPose> poses,
        List<Double> seconds,
        List<Double> frequencyHz,
        List<Double> residual) {
    /**
     * @param shiftMm along x, y and z of the maps' grid, about which {@code turnDeg} turns in that order
     * @param shiftRasMm the same shift, towards the patient's right, anterior and superior; absent from older reports
     * @param turnRasDeg the same turn as a rotation vector in those axes: chin up, tilt to the right, face to the left
     */
    public record ReportedPose(
            double fromSeconds,
            List<Double> shiftMm,
            List<Double> turnDeg,
            @JsonSetter(nulls = Nulls.AS_EMPTY) List<Double> shiftRasMm,
            @JsonSetter(nulls = Nulls.AS_EMPTY) List<Double> turnRasDeg) {
        static ReportedPose of(RunTrace.HeadPose pose, Geometry grid) {
            Vec3 radians = pose.turnDeg().times(Math.PI / 180);
            Rotation turn =
                    RigidMove.of(0, 0, 0, radians.x(), radians.y(), radians.z()).turn();
            Vector3D axis = turn.getAxis(RotationConvention.VECTOR_OPERATOR);
            // A left-handed grid mirrors the sense of a turn.
            double degrees = Math.toDegrees(turn.getAngle()) * Math.signum(grid.signedVoxelVolumeMm3());
            return new ReportedPose(
                    Report.thousandths(pose.fromSeconds()),
                    rounded(pose.shiftMm()),
                    rounded(pose.turnDeg()),
                    rounded(inRas(pose.shiftMm(), grid)),
                    rounded(inRas(new Vec3(axis.getX(), axis.getY(), axis.getZ()).times(degrees), grid)));
        }

        private static Vec3 inRas(Vec3 alongGrid, Geometry grid) {
            Vec3 lps = grid.stepXMm()
                    .unit()
                    .times(alongGrid.x())
                    .plus(grid.stepYMm().unit().times(alongGrid.y()))
                    .plus(grid.stepZMm().unit().times(alongGrid.z()));
            return new Vec3(-lps.x(), -lps.y(), lps.z());
        }
    }

    public static List<RunSummary> of(List<RunTrace> traces, Protocol protocol, Geometry grid) {
        return traces.stream()
                .map(trace -> new RunSummary(
                        trace.run() + 1,
                        ProtocolSummary.stated(
                                protocol.excitations().get(trace.run()).flipAngleDeg()),
                        Report.thousandths(trace.startSeconds()),
                        Report.thousandths(trace.endSeconds()),
                        trace.poses().stream()
                                .map(pose -> ReportedPose.of(pose, grid))
                                .toList(),
                        rounded(trace.seconds()),
                        rounded(trace.frequencyHz()),
                        rounded(trace.residual())))
                .toList();
    }

    private static List<Double> rounded(Vec3 vector) {
        return rounded(List.of(vector.x(), vector.y(), vector.z()));
    }

    private static List<Double> rounded(List<Double> values) {
        return values.stream().map(Report::thousandths).toList();
    }
}
