package org.relaxmap.engine.quality;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.relaxmap.engine.survey.LineFit;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;

/** What the survey's images leave unexplained of each line. It shows the mishaps that no correction knows of. */
public final class Residuals {
    /** Quick images miss about this share of a bright line even when nothing is amiss. */
    private static final double ROUGH = 0.12;

    private static final int SPANS = 16;

    /** A span's residual over the usual one. */
    private static final Harm RAISED = new Harm(1.6, 4);

    private final ScanClock clock;

    /** For each contrast and line in the order of time, as a multiple of what is to be expected. */
    private final double[][] energies;

    private record Span(TimedRun run, double seconds, double level) {}

    public Residuals(ScanClock clock, List<LineFit> fits) {
        this.clock = clock;
        energies = fits.stream()
                .map(fit -> IntStream.range(0, fit.lines())
                        .mapToDouble(i -> fit.residual(i) / (fit.samples() + ROUGH * ROUGH * fit.predicted()[i]))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Of the lines taken nearest to a time, in units of the noise. */
    public double at(TimedRun run, double seconds) {
        return Math.sqrt(Arrays.stream(run.contrasts())
                .mapToDouble(c -> {
                    int line = clock.linesBefore(c, seconds);
                    return mean(c, line - 4, line + 4);
                })
                .average()
                .orElseThrow());
    }

    private double mean(int contrast, int from, int to) {
        double[] own = energies[contrast];
        return Arrays.stream(own, Math.max(0, from), Math.min(own.length, to))
                .average()
                .orElse(0);
    }

    /** Without its worst line. A mishap spoils several, whereas a removed spike leaves a hole in one, which does no harm. */
    private Span span(TimedRun run, int index) {
        var lines = Arrays.stream(run.contrasts())
                .mapToObj(c -> energies[c])
                .flatMapToDouble(
                        own -> Arrays.stream(own, index * own.length / SPANS, (index + 1) * own.length / SPANS))
                .summaryStatistics();
        double energy = lines.getCount() < 2 ? 0 : (lines.getSum() - lines.getMax()) / (lines.getCount() - 1);
        return new Span(
                run,
                run.startSeconds() + (index + 0.5) / SPANS * (run.endSeconds() - run.startSeconds()),
                Math.sqrt(energy));
    }

    /** One for the worst span of time, if it stands out from the scan. */
    public List<Finding> findings() {
        List<Span> spans = clock.runs().stream()
                .flatMap(run -> IntStream.range(0, SPANS).mapToObj(i -> span(run, i)))
                .toList();
        // One coil's images fit any data, and then nothing is left.
        double usual = Math.max(
                1, new Median().evaluate(spans.stream().mapToDouble(Span::level).toArray()));
        Span worst = spans.stream().reduce((a, b) -> b.level > a.level ? b : a).orElseThrow();
        Severity severity = RAISED.of(worst.level / usual);
        if (severity == Severity.NOTE) {
            return List.of();
        }
        String when = clock.timed() ? String.format(Locale.ROOT, ", about %.0f s into the scan,", worst.seconds) : "";
        String detail = String.format(
                Locale.ROOT,
                "Some lines of %s%s fit the images %.1f times worse than the rest, so the maps may have ghosts or stripes. Look for a cough, a swallow, interference or a loose coil, and repeat the scan.",
                worst.run.name(),
                when,
                worst.level / usual);
        return List.of(Finding.of(FindingKind.UNEVEN_RESIDUAL, severity, detail)
                .with("residualRatio", worst.level / usual)
                .with("timeSeconds", clock.timed() ? worst.seconds : Double.NaN));
    }
}
