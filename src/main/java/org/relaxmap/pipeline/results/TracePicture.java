package org.relaxmap.pipeline.results;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.picture.Canvas;
import org.relaxmap.formats.picture.Canvas.Anchor;
import org.relaxmap.formats.picture.ColourMap;
import org.relaxmap.formats.picture.Scale;
import org.relaxmap.pipeline.results.RunSummary.ReportedPose;

/** Draws traces.png: the head's pose, the frequency and the residual over the scan's time, with a band for each run. */
final class TracePicture {
    private static final int LEFT = 76;
    private static final int PLOT_WIDTH = 960;
    private static final int RIGHT = 28;
    private static final int HEADER = 30;
    private static final int TITLE = 34;
    private static final int PLOT_HEIGHT = 130;
    private static final int FOOTER = 58;
    private static final int TEXT = 14;
    private static final int INK = 0xC8CCD2;
    private static final int RULE = 0x3A3F47;
    private static final int[] BANDS = {0x14171C, 0x1F232A};

    private static final int[] DIRECTIONS = {0xE69F00, 0x2BC79A, 0xE58FC0};
    private static final int TRACE = 0x56B4E9;
    private static final int LEGEND_WIDTH = 170;

    private record Curve(List<Double> seconds, List<Double> values, int colour) {}

    /** @param leastRange keeps the noise of a still scan from filling the plot */
    private record Plot(String title, List<String> directions, List<Curve> curves, double leastRange, boolean signed) {}

    private final List<RunSummary> runs;
    private final double endSeconds;
    private final Canvas canvas;

    private TracePicture(List<RunSummary> runs, int plots) {
        this.runs = runs.stream()
                .sorted(Comparator.comparingDouble(RunSummary::startSeconds))
                .toList();
        endSeconds = Math.max(
                1e-3, runs.stream().mapToDouble(RunSummary::endSeconds).max().orElseThrow());
        canvas = new Canvas(LEFT + PLOT_WIDTH + RIGHT, HEADER + plots * (TITLE + PLOT_HEIGHT) + FOOTER);
    }

    static boolean showsAnything(List<RunSummary> runs) {
        return !plots(runs).isEmpty();
    }

    static Canvas of(List<RunSummary> runs) {
        List<Plot> plots = plots(runs);
        var picture = new TracePicture(runs, plots.size());
        picture.nameRuns();
        for (int i = 0; i < plots.size(); i++) {
            picture.draw(plots.get(i), HEADER + TITLE + i * (TITLE + PLOT_HEIGHT));
        }
        picture.timeAxis();
        return picture.canvas;
    }

    private static List<Plot> plots(List<RunSummary> runs) {
        return Stream.of(
                        new Plot(
                                "Shift (mm)",
                                List.of("to the right", "anterior", "superior"),
                                steps(runs, ReportedPose::shiftRasMm),
                                1,
                                true),
                        new Plot(
                                "Turn (degrees)",
                                List.of("chin up", "tilt to the right", "face to the left"),
                                steps(runs, ReportedPose::turnRasDeg),
                                1,
                                true),
                        new Plot("Frequency (Hz)", List.of(), traces(runs, RunSummary::frequencyHz), 1, true),
                        new Plot("Residual (times the noise)", List.of(), traces(runs, RunSummary::residual), 2, false))
                .filter(plot -> !plot.curves().isEmpty())
                .toList();
    }

    private static List<Curve> traces(List<RunSummary> runs, Function<RunSummary, List<Double>> values) {
        return runs.stream()
                .filter(run -> !run.seconds().isEmpty() && !values.apply(run).isEmpty())
                .map(run -> new Curve(run.seconds(), values.apply(run), TRACE))
                .toList();
    }

    /** A curve for each direction and run. A pose holds until the next one, or the end of its run. */
    private static List<Curve> steps(List<RunSummary> runs, Function<ReportedPose, List<Double>> vector) {
        List<Curve> curves = new ArrayList<>();
        for (RunSummary run : runs) {
            List<ReportedPose> poses = run.poses();
            for (int axis = 0; axis < DIRECTIONS.length && !poses.isEmpty(); axis++) {
                var curve = new Curve(new ArrayList<>(), new ArrayList<>(), DIRECTIONS[axis]);
                for (int i = 0; i < poses.size(); i++) {
                    curve.seconds().add(poses.get(i).fromSeconds());
                    curve.seconds().add(i + 1 < poses.size() ? poses.get(i + 1).fromSeconds() : run.endSeconds());
                    curve.values()
                            .addAll(Collections.nCopies(
                                    2, vector.apply(poses.get(i)).get(axis)));
                }
                curves.add(curve);
            }
        }
        return curves;
    }

    private double x(double seconds) {
        return LEFT + PLOT_WIDTH * seconds / endSeconds;
    }

    /** Runs that were interleaved share their time, so a name that would cover the last is left out. */
    private void nameRuns() {
        double free = 0;
        for (RunSummary run : runs) {
            double middle = x((run.startSeconds() + run.endSeconds()) / 2);
            String angle = run.flipAngleDeg() == null ? "" : ", " + Notes.figure(run.flipAngleDeg()) + " deg";
            if (middle >= free) {
                canvas.text("Run " + run.run() + angle, (int) middle, HEADER / 2 + 4, Anchor.MIDDLE, TEXT, INK);
                free = middle + 9 * TEXT;
            }
        }
    }

    private void draw(Plot plot, int top) {
        double largest = plot.curves().stream()
                .flatMap(curve -> curve.values().stream())
                .mapToDouble(Math::abs)
                .max()
                .orElse(0);
        double high = Scale.upTo(ColourMap.GREY, Math.max(plot.leastRange(), 1.05 * largest))
                .high();
        double low = plot.signed() ? -high : 0;
        DoubleUnaryOperator y = value -> top + PLOT_HEIGHT * (high - value) / (high - low);

        canvas.text(plot.title(), LEFT, top - TITLE / 2 + 4, Anchor.START, TEXT + 2, 0xFFFFFF);
        for (int i = 0; i < plot.directions().size(); i++) {
            int left = LEFT + (i + 1) * LEGEND_WIDTH;
            canvas.fill(left, top - TITLE / 2 + 3, 16, 3, DIRECTIONS[i]);
            canvas.text(plot.directions().get(i), left + 22, top - TITLE / 2 + 4, Anchor.START, TEXT, INK);
        }
        for (int i = 0; i < runs.size(); i++) {
            int from = (int) x(runs.get(i).startSeconds());
            canvas.fill(from, top, (int) x(runs.get(i).endSeconds()) - from, PLOT_HEIGHT, BANDS[i % BANDS.length]);
        }
        for (double value : new double[] {low, (low + high) / 2, high}) {
            canvas.fill(LEFT, (int) y.applyAsDouble(value), PLOT_WIDTH, 1, RULE);
            canvas.text(Notes.figure(value), LEFT - 8, (int) y.applyAsDouble(value), Anchor.END, TEXT, INK);
        }
        for (Curve curve : plot.curves()) {
            for (int i = 0; i < Math.min(curve.seconds().size(), curve.values().size()); i++) {
                int before = Math.max(0, i - 1);
                canvas.line(
                        x(curve.seconds().get(before)),
                        y.applyAsDouble(curve.values().get(before)),
                        x(curve.seconds().get(i)),
                        y.applyAsDouble(curve.values().get(i)),
                        curve.colour());
            }
        }
    }

    private void timeAxis() {
        int top = canvas.height() - FOOTER;
        double step = Scale.upTo(ColourMap.GREY, endSeconds / 10).high();
        for (int tick = 0; tick * step <= endSeconds; tick++) {
            canvas.fill((int) x(tick * step), top, 1, 5, INK);
            canvas.text(Notes.number(tick * step), (int) x(tick * step), top + 16, Anchor.MIDDLE, TEXT, INK);
        }
        canvas.text("Time from the start of the scan (s)", LEFT + PLOT_WIDTH / 2, top + 40, Anchor.MIDDLE, TEXT, INK);
    }
}
