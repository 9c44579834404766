package org.relaxmap.engine.correction.patient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.solver.ConjugateGradients;
import org.relaxmap.engine.solver.Denoiser;
import org.relaxmap.engine.solver.Momentum;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.LineFit;
import org.relaxmap.engine.survey.Prediction;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.mri.KSpace;
import org.relaxmap.numerics.ComplexArray;

/**
 * The frequency's swing and drift, measured without a navigator. Images that are denoised across all contrasts cannot hold
 * the ghosts of one run's breaths, so each line's phase against them shows the frequency at its time.
 *
 * @param swings one for each run
 */
public record Breathing(ScanClock clock, List<FrequencySwing> swings) {
    /** Above this {@link FrequencySwing#coherence}, the quick images give reason to measure. */
    private static final double SUSPECT_COHERENCE = 3;

    /** Below this {@link FrequencySwing#echoShare}, it is the head that moved. */
    private static final double MIN_ECHO_SHARE = 0.5;

    /** A smaller turn of the last echo is lost in the noise of its measurement. */
    private static final double MIN_RADIANS = 0.025;

    /** A smaller drift shifts the last echo by under a twentieth of a voxel. */
    private static final double MIN_DRIFT_RADIANS = 0.08;

    /** Where lines go from the centre outwards, the tissue's own fine phase can mimic a drift of nearly this size. */
    private static final double MIN_RADIAL_DRIFT_RADIANS = 0.4;

    private static final int FREE_ITERATIONS = 1;
    private static final int MAX_ITERATIONS = 12;
    private static final double MAX_MOMENTUM = 0.7;

    /** The images still hold a part of the swing, so a step goes further than the lines show. */
    private static final double GAIN = 1.25;

    /** Done when the lines show this share of the swing. Further steps would follow the noise. */
    private static final double SETTLED = 0.07;

    static Breathing none(ScanClock clock) {
        return new Breathing(
                clock,
                clock.runs().stream()
                        .map(run -> FrequencySwing.none(clock, run))
                        .toList());
    }

    /** From the fits of all contrasts' lines to their least-squares images. */
    boolean suspected(List<LineFit> fits) {

        // The quick images hold over half of a swing, and the lines show only the rest.
        return clock.timed()
                && swings.stream()
                                .filter(swing -> swing.coherence(fits) > SUSPECT_COHERENCE
                                        && swing.unexplained(fits) > MIN_RADIANS / 2.5)
                                .mapToDouble(swing -> swing.echoShare(fits))
                                .average()
                                .orElse(0)
                        > MIN_ECHO_SHARE;
    }

    /** Over the runs. */
    double largest(ToDoubleFunction<FrequencySwing> size) {
        return swings.stream().mapToDouble(size).max().orElseThrow();
    }

    /** Of the last echo, in the run that swung most. */
    double rmsRadians() {
        return largest(FrequencySwing::rmsRadians);
    }

    /** Likewise without the drift. */
    double breathRadians() {
        return largest(FrequencySwing::breathRadians);
    }

    /** Whether what was measured is worth correcting. */
    boolean matters() {
        return rmsRadians() > MIN_RADIANS;
    }

    /** With the drifts that only shift or blur the images, which it takes out of the survey's samples. It comes first. */
    Breathing withDrift(Survey survey, MotionTracker motion) {
        return changed(
                survey,
                swing -> !swing.driftHides()
                        ? swing
                        : swing.withDrift(
                                motion.lastEchoAgainstFirst(swing.run()),
                                clock.sweeps(swing.run())
                                        ? MIN_DRIFT_RADIANS * survey.mimicry()
                                        : MIN_RADIAL_DRIFT_RADIANS));
    }

    /** Changes each run's swing, and turns the survey's samples by the difference. */
    private Breathing changed(Survey survey, UnaryOperator<FrequencySwing> change) {
        List<FrequencySwing> changed = swings.stream().map(change).toList();
        for (int c = 0; c < clock.contrasts(); c++) {
            int run = clock.runOf(c).index();
            if (!changed.get(run).equals(swings.get(run))) {
                survey.turn(
                        c,
                        MathArrays.ebeSubtract(
                                changed.get(run).remedy(c), swings.get(run).remedy(c)));
            }
        }
        return new Breathing(clock, changed);
    }

    /** With the swing of a head that took these paths, which it takes out of the survey's samples. */
    Breathing measured(Survey survey, List<HeadPath> paths) {
        int[] contrasts = clock.runs().stream()
                .flatMapToInt(run -> Arrays.stream(telling(run)))
                .toArray();
        Problem problem = survey.problem(contrasts, paths);
        Compute compute = problem.compute();
        Images last = ConjugateGradients.images(problem, 2);
        Images ahead = problem.encoding().newImages();
        ahead.copyFrom(last);
        var denoiser = new Denoiser(problem);
        var momentum = new Momentum();
        Breathing found = this;
        List<LineFit> fits = new ArrayList<>(Collections.nCopies(clock.contrasts(), LineFit.zeros(0, 0)));
        for (int i = 1; i <= MAX_ITERATIONS; i++) {
            for (TimedRun run : clock.runs()) {
                List<Prediction> predictions = new ArrayList<>();
                for (int c : telling(run)) {
                    ComplexArray image = ahead.get(Arrays.binarySearch(contrasts, c));
                    predictions.add(new Prediction(survey, c, image, paths.get(run.index())));
                    fits.set(c, predictions.getLast().fit());
                }
                // The lines are turned before the images step towards them, or these would take up the same swing.
                if (i > FREE_ITERATIONS) {
                    found = found.changed(survey, swing -> swing.run().equals(run) ? swing.refined(fits, GAIN) : swing);
                }
                predictions.forEach(Prediction::descend);
            }
            if (i > FREE_ITERATIONS && found.isSettled(fits)) {
                break;
            }
            double meanResidual = fits.stream()
                    .flatMapToDouble(fit -> IntStream.range(0, fit.lines()).mapToDouble(fit::residual))
                    .average()
                    .orElseThrow();
            denoiser.denoise(ahead, meanResidual / survey.samplesPerLine(), 1);
            double weight = Math.min(momentum.next(), MAX_MOMENTUM);
            compute.parallel()
                    .forEach(
                            2 * ahead.count(),
                            part -> Momentum.extrapolate(
                                    compute.kernels(),
                                    weight,
                                    ahead.part(part),
                                    0,
                                    last.part(part),
                                    0,
                                    ahead.box().size()));
        }
        return found;
    }

    /** Every second echo from the last, which show a swing as well as all of them; both of two. */
    private static int[] telling(TimedRun run) {
        int[] all = run.contrasts();
        return Arrays.stream(all)
                .filter(c -> all.length == 2 || (all[all.length - 1] - c) % 2 == 0)
                .toArray();
    }

    private boolean isSettled(List<LineFit> fits) {
        return swings.stream()
                .allMatch(
                        swing -> swing.unexplained(fits) < SETTLED * Math.max(swing.breathRadians(), 4 * MIN_RADIANS));
    }

    /** The k-space with each line turned back. */
    KSpace corrected(KSpace kspace) {
        int nz = kspace.shape().nz();
        float[][] angles = new float[clock.contrasts()][kspace.shape().ny() * nz];
        for (int c = 0; c < angles.length; c++) {
            double[] remedy = swings.get(clock.runOf(c).index()).remedy(c);
            for (int i = 0; i < remedy.length; i++) {
                angles[c][clock.lines(c)[i]] = (float) remedy[i];
            }
        }
        return new EditedKSpace(kspace, (contrast, ky, kz, samples) -> {
            float cos = (float) StrictMath.cos(angles[contrast][ky * nz + kz]);
            float sin = (float) StrictMath.sin(angles[contrast][ky * nz + kz]);
            for (int i = 0, length = kspace.lineLength(); i < length; i += 2) {
                float re = samples[i];
                samples[i] = re * cos - samples[i + 1] * sin;
                samples[i + 1] = re * sin + samples[i + 1] * cos;
            }
        });
    }
}
