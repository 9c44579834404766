package org.relaxmap.engine.method.grasp;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Parameter;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.numerics.Shape;

/** Σ ‖y − A(f exp(iφ))‖² as a function of the PD, T1, T2* and any saturation maps, in that order, with the phases φ fixed. */
final class MapMisfit {

    private final Problem problem;
    private final Encoding encoding;
    private final Shape box;
    private final List<Contrast> contrasts;
    private final Images phase;
    private final Images model;

    /** For each contrast, f / PD and the slope of ln f in T1. */
    private final List<float[]> shape;

    private final List<float[]> t1Slope;

    /** {@code phase} has magnitude 1. It takes over {@code space}, and {@code moreSpace}. */
    MapMisfit(Problem problem, Images phase, Images space, Images moreSpace) {
        this.problem = problem;
        this.phase = phase;
        encoding = problem.encoding();
        box = encoding.box();
        contrasts = problem.protocol().contrasts();
        model = space;
        shape = moreSpace.contrasts().stream().map(image -> image.re()).toList();
        t1Slope = moreSpace.contrasts().stream().map(image -> image.im()).toList();
    }

    /** Returns the misfit and writes its gradient. A relaxation time out of range counts as its bound, with no slope. */
    double evaluate(float[][] maps, float[][] gradient) {
        synthesise(maps);
        Arrays.stream(gradient).forEach(values -> Arrays.fill(values, 0));
        return encoding.descent(
                model,
                (_, c, x, descent) -> encoding.support().forEachSpan(x, (from, to) -> {
                    double echoSeconds = contrasts.get(c).echoTimeMs() / 1e3;
                    for (int i = from, j = from - box.indexZFastest(x, 0, 0); i < to; i++, j++) {
                        double along = descent.re()[j] * phase.get(c).re()[i]
                                + descent.im()[j] * phase.get(c).im()[i];
                        double slope = -2 * along * shape.get(c)[i];
                        double t2star = maps[2][i];
                        gradient[0][i] += (float) slope;
                        gradient[1][i] += Parameter.T1.clamp(maps[1][i]) == maps[1][i]
                                ? (float) (slope * maps[0][i] * t1Slope.get(c)[i])
                                : 0;
                        gradient[2][i] += t2star(t2star) == t2star
                                ? (float) (slope * maps[0][i] * echoSeconds / (t2star * t2star))
                                : 0;
                        if (maps.length > 3 && contrasts.get(c).mtPulse() && saturation(maps, i) == maps[3][i]) {
                            var recovery = SignalModel.recover(
                                    contrasts.get(c).flipAngleDeg(),
                                    contrasts.get(c).repetitionTimeMs(),
                                    Parameter.T1.clamp(maps[1][i]),
                                    maps[3][i],
                                    b1(i));
                            gradient[3][i] += (float) (slope * maps[0][i] * recovery.saturationLogSlope());
                        }
                    }
                }));
    }

    /** The images of these maps, valid until the next call. */
    Images synthesise(float[][] maps) {
        problem.compute()
                .parallel()
                .forEach(
                        box.nx(),
                        x -> encoding.support().forEachSpan(x, (from, to) -> {
                            for (int i = from; i < to; i++) {
                                synthesise(
                                        i,
                                        maps[0][i],
                                        Parameter.T1.clamp(maps[1][i]),
                                        t2star(maps[2][i]),
                                        saturation(maps, i));
                            }
                        }));
        return model;
    }

    private void synthesise(int i, double protonDensity, double t1, double t2star, double saturation) {
        int c = 0;
        for (var excitation : problem.protocol().excitations()) {
            var recovery = SignalModel.recover(
                    excitation.flipAngleDeg(),
                    excitation.repetitionTimeMs(),
                    t1,
                    excitation.mtPulse() ? saturation : 0,
                    b1(i));
            for (double echoMs : excitation.echoTimesMs()) {
                double value = recovery.amplitude() * SignalModel.decay(echoMs, 1 / t2star);
                shape.get(c)[i] = (float) value;
                t1Slope.get(c)[i] = (float) recovery.t1LogSlope();
                model.get(c).re()[i] =
                        (float) (protonDensity * value * phase.get(c).re()[i]);
                model.get(c).im()[i] =
                        (float) (protonDensity * value * phase.get(c).im()[i]);
                c++;
            }
        }
    }

    private double b1(int i) {
        return Math.max(problem.b1()[i], SignalModel.MIN_B1);
    }

    private static double saturation(float[][] maps, int i) {
        return maps.length > 3 ? Parameter.MT_SATURATION.clamp(maps[3][i]) : 0;
    }

    static double t2star(double seconds) {
        return Math.clamp(seconds, 1 / Parameter.R2STAR.max(), MapKind.Fitted.MAX_T2STAR_SECONDS);
    }
}
