package org.relaxmap.simulation.study;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relaxmap.engine.Iteration;

/** One quantity against the iteration, on a logarithmic axis, with a curve for each method, in the pixels of study.mustache. */
final class ConvergencePlot {
    /** Okabe and Ito's colours, which stay apart for colour-blind readers. */
    private static final List<String> COLOURS =
            List.of("#E69F00", "#56B4E9", "#009E73", "#F0E442", "#CC79A7", "#D55E00", "#0072B2");

    private static final int LEFT = 58;
    private static final int RIGHT = 430;
    private static final int TOP = 30;
    private static final int BOTTOM = 200;
    private static final double MIN_VALUE = 1e-7;

    record Tick(long at, String text) {}

    record MethodCurve(String method, String colour, String points, int legendY) {}

    private final String title;
    private final List<Variant> methods;
    private final List<Cell> cells;
    private final ToDoubleFunction<Iteration> quantity;
    private final double lowDecade;
    private final double highDecade;
    private final int iterations;

    ConvergencePlot(String title, List<Variant> methods, List<Cell> cells, ToDoubleFunction<Iteration> quantity) {
        this.title = title;
        this.methods = methods;
        this.cells = cells;
        this.quantity = quantity;
        DoubleSummaryStatistics range = cells.stream()
                .flatMap(cell -> cell.history().stream())
                .mapToDouble(quantity)
                .filter(value -> value >= MIN_VALUE)
                .summaryStatistics();
        lowDecade = range.getCount() == 0 ? -1 : Math.floor(Math.log10(range.getMin()));
        highDecade = Math.max(lowDecade + 1, Math.ceil(Math.log10(Math.max(MIN_VALUE, range.getMax()))));
        int longest =
                cells.stream().mapToInt(cell -> cell.history().size()).max().orElse(0);
        iterations = Math.ceilDiv(Math.max(1, longest), 10) * 10;
    }

    String title() {
        return title;
    }

    List<Tick> levels() {
        List<Tick> ticks = new ArrayList<>();
        List<Integer> multiples = highDecade - lowDecade <= 2 ? List.of(1, 2, 5) : List.of(1);
        for (int decade = (int) lowDecade; decade <= highDecade; decade++) {
            for (int multiple : decade == highDecade ? List.of(1) : multiples) {
                BigDecimal level = BigDecimal.valueOf(multiple, -decade);
                ticks.add(new Tick(
                        Math.round(y(level.doubleValue())),
                        Math.abs(decade) > 4 ? multiple + "e" + decade : level.toPlainString()));
            }
        }
        return ticks;
    }

    List<Tick> iterations() {
        return IntStream.iterate(0, i -> i <= iterations, i -> i + iterations / 5)
                .mapToObj(i -> new Tick(Math.round(x(i)), String.valueOf(i)))
                .toList();
    }

    List<MethodCurve> curves() {
        return IntStream.range(0, cells.size())
                .mapToObj(i -> new MethodCurve(
                        methods.get(i).label(),
                        COLOURS.get(i % COLOURS.size()),
                        points(cells.get(i)),
                        TOP + 8 + 18 * i))
                .toList();
    }

    private String points(Cell cell) {
        return cell.history().stream()
                .map(each -> String.format(Locale.ROOT, "%.1f,%.1f", x(each.number()), y(quantity.applyAsDouble(each))))
                .collect(Collectors.joining(" "));
    }

    private double x(int iteration) {
        return LEFT + (double) (RIGHT - LEFT) * iteration / iterations;
    }

    private double y(double value) {
        return BOTTOM - (BOTTOM - TOP) * Math.max(0, (Math.log10(value) - lowDecade) / (highDecade - lowDecade));
    }
}
