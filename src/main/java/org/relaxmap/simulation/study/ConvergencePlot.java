package org.relaxmap.simulation.study;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.relaxmap.engine.Iteration;

/** One quantity against the iteration, on a logarithmic axis, as SVG with a line for each method. */
final class ConvergencePlot {
    /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
    private static final List<String> COLOURS =
            List.of("#E69F00", "#56B4E9", "#009E73", "#F0E442", "#CC79A7", "#D55E00", "#0072B2");

    private static final int LEFT = 58;
    private static final int RIGHT = 430;
    private static final int TOP = 30;
    private static final int BOTTOM = 200;
    private static final double SMALLEST = 1e-7;

    private final List<Cell> cells;
    private final ToDoubleFunction<Iteration> quantity;
    private final double lowDecade;
    private final double highDecade;
    private final int iterations;

    ConvergencePlot(List<Cell> cells, ToDoubleFunction<Iteration> quantity) {
        this.cells = cells;
        this.quantity = quantity;
        DoubleSummaryStatistics range = cells.stream()
                .flatMap(cell -> cell.history().stream())
                .mapToDouble(quantity)
                .filter(value -> value >= SMALLEST)
                .summaryStatistics();
        lowDecade = range.getCount() == 0 ? -1 : Math.floor(Math.log10(range.getMin()));
        highDecade = Math.max(lowDecade + 1, Math.ceil(Math.log10(Math.max(SMALLEST, range.getMax()))));
        int longest =
                cells.stream().mapToInt(cell -> cell.history().size()).max().orElse(0);
        iterations = Math.ceilDiv(Math.max(1, longest), 10) * 10;
    }

    Html svg(String title, List<Variant> methods) {
        Html svg = new Html()
                .add(
                        "<svg viewBox=\"0 0 540 240\" role=\"img\" aria-label=\"%1$s\"><text x=\"%2$d\" y=\"16\">%1$s</text>",
                        title, LEFT);
        List<Integer> multiples = highDecade - lowDecade <= 2 ? List.of(1, 2, 5) : List.of(1);
        for (int decade = (int) lowDecade; decade <= highDecade; decade++) {
            for (int multiple : decade == highDecade ? List.of(1) : multiples) {
                BigDecimal tick = BigDecimal.valueOf(multiple, -decade);
                svg.add("<path class=\"rule\" d=\"M%d %.1fH%d\"/>", LEFT, y(tick.doubleValue()), RIGHT);
                svg.add(
                        "<text x=\"%d\" y=\"%.1f\" text-anchor=\"end\">%s</text>",
                        LEFT - 6,
                        y(tick.doubleValue()) + 4,
                        Math.abs(decade) > 4 ? multiple + "e" + decade : tick.toPlainString());
            }
        }
        for (int tick = 0; tick <= iterations; tick += iterations / 5) {
            svg.add("<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%d</text>", x(tick), BOTTOM + 17, tick);
        }
        svg.add("<text x=\"%d\" y=\"%d\" text-anchor=\"middle\">iteration</text>", (LEFT + RIGHT) / 2, BOTTOM + 34);
        for (int i = 0; i < cells.size(); i++) {
            String colour = COLOURS.get(i % COLOURS.size());
            svg.add("<polyline stroke=\"%s\" points=\"", colour);
            for (Iteration iteration : cells.get(i).history()) {
                svg.add("%.1f,%.1f ", x(iteration.number()), y(quantity.applyAsDouble(iteration)));
            }
            svg.add(
                    "\"/><text x=\"%d\" y=\"%d\" style=\"fill:%s\">%s</text>",
                    RIGHT + 14, TOP + 8 + 18 * i, colour, methods.get(i).label());
        }
        return svg.add("</svg>");
    }

    private double x(int iteration) {
        return LEFT + (double) (RIGHT - LEFT) * iteration / iterations;
    }

    private double y(double value) {
        return BOTTOM - (BOTTOM - TOP) * Math.max(0, (Math.log10(value) - lowDecade) / (highDecade - lowDecade));
    }
}
