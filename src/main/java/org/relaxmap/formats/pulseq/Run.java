package org.relaxmap.formats.pulseq;

import static org.relaxmap.formats.pulseq.PlayedSequence.unsupported;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.util.MathUtils;
import org.relaxmap.formats.pulseq.Block.Rf;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.Vec3;

/** The pulses of one flip angle, as they are played. It refuses what would upset their steady state. */
final class Run {
    /** Twice the gradients' raster. */
    private static final double TIME_TOLERANCE_US = 20;

    private static final double PHASE_TOLERANCE_RAD = 0.01;

    private final Rf rf;
    private final double selectHzPerM;
    private final Vec3 fovM;
    private final List<Echo> echoes = new ArrayList<>();
    private int pulses;
    private int nextEcho;
    private double pulseUs;
    private double phaseRad;
    private double phaseStepRad;
    private double repetitionUs = Double.NaN;
    private double incrementRad = Double.NaN;
    private Vec3 twist = Vec3.ZERO;
    private boolean evenlySpoiled = true;

    /** @param lagRad of the receiver behind the pulse */
    private record Echo(double timeUs, double lagRad) {}

    Run(Rf rf, double selectHzPerM, Vec3 fovM) {
        this.rf = rf;
        this.selectHzPerM = selectHzPerM;
        this.fovM = fovM;
    }

    boolean continuesWith(Rf next) {
        return next.peakHz() == rf.peakHz() && next.shape().equals(rf.shape());
    }

    /** @param area of the gradients since the pulse before, in cycles a metre */
    void pulse(double timeUs, double nextPhaseRad, Vec3 area) {
        double stepRad = nextPhaseRad - phaseRad;
        if (pulses == 1) {
            repetitionUs = timeUs - pulseUs;
            twist = area;
        } else if (pulses > 1) {
            if (Math.abs(timeUs - pulseUs - repetitionUs) > TIME_TOLERANCE_US) {
                throw unsupported("the time between its pulses varies, so the signal has no steady state");
            }
            incrementRad = pulses == 2 ? stepRad - phaseStepRad : incrementRad;
            evenlySpoiled &= isSame(stepRad - phaseStepRad, incrementRad) && cycles(area.minus(twist)) < 1;
        }
        pulses++;
        nextEcho = 0;
        pulseUs = timeUs;
        phaseRad = nextPhaseRad;
        phaseStepRad = stepRad;
    }

    /** Takes a read-out at the time of its echo, and returns that echo's number. */
    int echo(double timeUs, double receiverPhaseRad) {
        var echo = new Echo(timeUs - pulseUs, phaseRad - receiverPhaseRad);
        if (nextEcho == echoes.size()) {
            SequenceLimit.ECHOES.check(nextEcho + 1L);
            echoes.add(echo);
        }
        if (Math.abs(echo.timeUs - echoes.get(nextEcho).timeUs) > TIME_TOLERANCE_US) {
            throw unsupported("its echo times change from one pulse to the next");
        }
        if (!isSame(echo.lagRad, echoes.get(nextEcho).lagRad)) {
            throw unsupported("the receiver's phase does not follow the pulse's");
        }
        return nextEcho++;
    }

    private static boolean isSame(double oneRad, double otherRad) {
        return Math.abs(MathUtils.normalizeAngle(oneRad - otherRad, 0)) < PHASE_TOLERANCE_RAD;
    }

    /** The phase that a gradient area winds across the field of view. */
    private double cycles(Vec3 area) {
        return new Vec3(area.x() * fovM.x(), area.y() * fovM.y(), area.z() * fovM.z()).length();
    }

    boolean acquires() {
        return !echoes.isEmpty();
    }

    /** To hundredths, below which the values are the file's rounding and the rasters'. */
    Excitation excitation() {
        if (pulses < 3) {
            throw unsupported("its flip angle changes from pulse to pulse, so the signal has no steady state");
        }
        if (evenlySpoiled && cycles(twist) < 1) {
            throw unsupported("its gradients are balanced, and spoil nothing");
        }
        return new Excitation(
                hundredths(rf.flipAngleDeg()),
                hundredths(repetitionUs / 1e3),
                echoes.stream().map(echo -> hundredths(echo.timeUs / 1e3)).toList());
    }

    /** Empty if the RF increment or the gradients' area changes between repetitions. */
    Optional<Spoiling> spoiling() {
        double incrementDeg =
                Math.round(10 * Math.toDegrees(MathUtils.normalizeAngle(incrementRad, Math.PI))) % 3600 / 10.0;
        return Optional.of(Spoiling.inBrain(incrementDeg, hundredths(2 * Math.PI * twist.length() / 1e3)))
                .filter(_ -> evenlySpoiled);
    }

    /** Whether both excite the same slab, to within a hundredth. */
    boolean selectsLike(Run other) {
        return Math.abs(other.selectHzPerM * other.shape().areaUs() / (selectHzPerM * shape().areaUs()) - 1) < 0.01;
    }

    RfShape shape() {
        return rf.shape();
    }

    /** Zero for a pulse that selects no slab. */
    double selectHzPerM() {
        return selectHzPerM;
    }

    private static double hundredths(double value) {
        return Math.round(100 * value) / 100.0;
    }
}
