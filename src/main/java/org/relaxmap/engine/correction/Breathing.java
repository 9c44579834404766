package org.relaxmap.engine.correction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.engine.joint.Denoiser;
import org.relaxmap.engine.solver.Momentum;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.LineFit;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.mri.KSpace;

/**
 * Measures the frequency's swing and drift without a navigator. Images that are denoised across all contrasts cannot hold
 * the ghosts of one run's breaths, so each line's phase against them shows the frequency at its time.
 */
public final class Breathing {
    /** Above this {@link FrequencySwing#coherence}, the quick images give reason to measure. */
    private static final double SUSPECT_COHERENCE = 3;

    /** A smaller turn of the last echo is lost in the noise of its measurement. */
    private static final double MIN_RADIANS = 0.025;

    /** A smaller drift shifts the last echo by under a twentieth of a voxel. */
    private static final double MIN_DRIFT_RADIANS = 0.08;

    /** Where lines go from the centre outwards, the tissue's own fine phase can mimic a drift of nearly this size. */
    private static final double MIN_RADIAL_DRIFT_RADIANS = 0.4;

    private static final int FREE_ITERATIONS = 2;
    private static final int MAX_ITERATIONS = 16;
    private static final double MAX_MOMENTUM = 0.7;

    /** The images follow a correction one iteration late, so whole steps would overshoot. */
    private static final double GAIN = 0.75;

    /** Done when a step is this share of the swing. */
    private static final double SETTLED = 0.04;

    private final ScanClock clock;
    private final List<FrequencySwing> swings;

    public Breathing(ScanClock clock) {
        this.clock = clock;
        swings =
                clock.runs().stream().map(run -> new FrequencySwing(clock, run)).toList();
    }

    public ScanClock clock() {
        return clock;
    }

    /** One for each run. They are zero until measured. */
    public List<FrequencySwing> swings() {
        return swings;
    }

    /** From the fits of all contrasts' lines to their least-squares images. */
    public boolean suspected(List<LineFit> fits) {
        // The quick images hold over half of a swing, and the lines show only the rest.
        return clock.timed()
                && swings.stream()
                        .anyMatch(swing -> swing.coherence(fits) > SUSPECT_COHERENCE
                                && swing.unexplained(fits) > MIN_RADIANS / 2.5);
    }

    /** Over the runs. */
    public double largest(ToDoubleFunction<FrequencySwing> size) {
        return swings.stream().mapToDouble(size).max().orElseThrow();
    }

    /** Of the last echo, in the run that swung most. */
    public double rmsRadians() {
        return largest(FrequencySwing::rmsRadians);
    }

    /** Likewise without the drift. */
    public double breathRadians() {
        return largest(FrequencySwing::breathRadians);
    }

    /** Whether what was measured is worth correcting. */
    public boolean matters() {
        return rmsRadians() > MIN_RADIANS;
    }

    /** Measures the drifts that only shift or blur the images, and takes them out of the survey's samples. It comes first. */
    public void measureDrift(Survey survey, Motion motion) {
        for (ScanClock.TimedRun run : clock.runs()) {
            FrequencySwing swing = swings.get(run.index());
            if (swing.driftHides()) {
                swing.addDrift(
                        motion.lastEchoAgainstFirst(run),
                        clock.sweeps(run) ? MIN_DRIFT_RADIANS * survey.mimicry() : MIN_RADIAL_DRIFT_RADIANS);
                if (swing.rmsHz() > 0) {
                    Arrays.stream(run.contrasts()).forEach(c -> survey.turn(c, swing.remedy(c)));
                }
            }
        }
    }

    /** Measures the swing of a head that took these paths, and takes it out of the survey's samples. */
    public void measure(Survey survey, List<HeadPath> paths) {
        Problem problem = survey.problem(IntStream.range(0, clock.contrasts()).toArray(), paths);
        Compute compute = problem.compute();
        Images last = new Images(
                problem.encoding().box(), Survey.leastSquares(problem, 2).images());
        Images ahead = problem.encoding().newImages();
        ahead.copyFrom(last);
        var denoiser = new Denoiser(problem);
        var momentum = new Momentum();
        for (int i = 1; i <= MAX_ITERATIONS; i++) {
            List<LineFit> fits = new ArrayList<>();
            for (int c = 0; c < clock.contrasts(); c++) {
                fits.add(
                        survey.descend(c, ahead.get(c), paths.get(clock.runOf(c).index())));
            }
            if (i > FREE_ITERATIONS && refine(survey, fits)) {
                return;
            }
            double meanResidual = fits.stream()
                    .flatMapToDouble(fit -> IntStream.range(0, fit.lines()).mapToDouble(fit::residual))
                    .average()
                    .orElseThrow();
            denoiser.denoise(ahead, meanResidual / survey.samplesPerLine());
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
    }

    /** Returns whether it has settled. */
    private boolean refine(Survey survey, List<LineFit> fits) {
        boolean settled = true;
        for (ScanClock.TimedRun run : clock.runs()) {
            FrequencySwing swing = swings.get(run.index());
            List<double[]> before =
                    Arrays.stream(run.contrasts()).mapToObj(swing::remedy).toList();
            double step = swing.refine(fits, GAIN);
            settled &= step < SETTLED * Math.max(swing.breathRadians(), 4 * MIN_RADIANS);
            for (int c : run.contrasts()) {
                double[] angles = swing.remedy(c);
                Arrays.setAll(angles, line -> angles[line] - before.get(c - run.firstContrast())[line]);
                survey.turn(c, angles);
            }
        }
        return settled;
    }

    /** The k-space with each line turned back. */
    public KSpace corrected(KSpace kspace) {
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
            for (int i = 0; i < 2 * kspace.coils() * kspace.shape().nx(); i += 2) {
                float re = samples[i];
                samples[i] = re * cos - samples[i + 1] * sin;
                samples[i + 1] = re * sin + samples[i + 1] * cos;
            }
        });
    }
}
