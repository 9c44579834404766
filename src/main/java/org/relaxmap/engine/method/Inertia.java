package org.relaxmap.engine.method;

import java.util.List;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.encoding.Support;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * Gradient steps with momentum. With few lines, the gaps fill sooner under a longer step and less momentum. That is stable
 * only if the gradient is taken nearer to the last iterate, so these steps range from Nesterov's to Polyak's.
 */
final class Inertia {
    // The step is this over the share of the lines that were measured, within two bounds.
    private static final double STEP_TIMES_RATE = 0.36;
    private static final double SHORTEST_STEP = 1.3;
    private static final double LONGEST_STEP = 2.4;

    // The reach, which is the step over 1 − momentum, is 1 over the outer rate. More would add up the jitter of the
    // random shifts.
    private static final double SHORTEST_REACH = 6;
    private static final double LONGEST_REACH = 8;

    /** With momentum β and the gradient taken γ ahead, a step is stable below 2 (1 + β) / (1 + 2 γ). This share of that is used. */
    private static final double STABLE_SHARE = 0.94;

    private final Encoding encoding;
    private final Kernels kernels;
    private final double step;
    private final float momentum;

    /** γ / β. */
    private final float lead;

    private final Images ahead;
    private final Packed last;
    private final List<float[]> planes;

    /** It starts at rest, and works on these images. */
    Inertia(Problem problem, Images ahead) {
        encoding = problem.encoding();
        kernels = problem.compute().kernels();

        step = Math.clamp(STEP_TIMES_RATE / encoding.meanGain(), SHORTEST_STEP, LONGEST_STEP);
        momentum = (float) (1 - step / Math.clamp(1 / encoding.outerRate(), SHORTEST_REACH, LONGEST_REACH));
        lead = (float) ((STABLE_SHARE * (1 + momentum) / step - 0.5) / momentum);
        this.ahead = ahead;
        last = encoding.newPacked(2 * ahead.count());
        last.setAll(ahead);
        planes = problem.compute().perWorker(() -> new float[ahead.box().planeSize()]);
    }

    double step() {
        return step;
    }

    /** How many times longer the step is than where lines are many. */
    double stretch() {
        return step / SHORTEST_STEP;
    }

    /** Adds a step to the images, and returns ‖y − Ax‖² where its gradient was taken. */
    double descend() {
        return encoding.descend(ahead, step, this::copyLeadingPlane);
    }

    private void copyLeadingPlane(int contrast, int x, ComplexArray target, int to) {
        last.copyPlane(contrast, x, target, to);
        Support.Rows rows = encoding.support().rows(x);
        int at = to + rows.inPlane();
        for (int part = 0; part < 2; part++) {
            float[] plane = target.part(part);
            kernels.combine(
                    1 - lead, plane, at, lead, ahead.get(contrast).part(part), rows.at(), plane, at, rows.length());
        }
    }

    /** Takes plane x of the images as the next iterate, and moves it beyond itself, away from the last. */
    void extrapolate(int worker, int x) {
        float[] before = planes.get(worker);
        Support.Rows rows = encoding.support().rows(x);
        for (int part = 0; part < 2 * ahead.count(); part++) {
            float[] image = ahead.part(part);
            last.read(part, x, before, 0);
            last.write(part, x, image, rows.at());
            kernels.combine(1 + momentum, image, rows.at(), -momentum, before, 0, image, rows.at(), rows.length());
        }
    }

    /** Takes the images back to the last iterate. */
    void stop() {
        last.copyTo(ahead);
    }
}
