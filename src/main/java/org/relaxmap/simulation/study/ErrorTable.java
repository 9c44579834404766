package org.relaxmap.simulation.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.simulation.study.Cell.Scored;

/** What errors.mustache shows: a column for each map and method, with each line's best marked. */
record ErrorTable(String corner, List<List<Line>> groups) {
    /** @param sampling the number of its section of the page; null for a mean */
    record Line(String label, @Nullable Integer sampling, List<Entry> entries) {}

    record Entry(String error, boolean first, boolean best, boolean stoppedEarly) {}

    static ErrorTable ofEachRow(List<Row> rows, List<MapKind> kinds, ToDoubleFunction<Scored> error) {
        List<Line> lines = IntStream.range(0, rows.size())
                .mapToObj(
                        i -> new Line(rows.get(i).recipe().label(), i + 1, entries(List.of(rows.get(i)), kinds, error)))
                .toList();
        return new ErrorTable("Sampling", List.of(lines));
    }

    static ErrorTable ofMeans(List<Row> rows, List<MapKind> kinds) {
        return new ErrorTable(
                "Mean over",
                List.of(
                        means(rows, kinds, recipe -> recipe.scheme().name()),
                        means(rows, kinds, Undersampling::patternLabel)));
    }

    private static List<Line> means(List<Row> rows, List<MapKind> kinds, Function<Undersampling, String> group) {
        List<Line> lines = new ArrayList<>();
        rows.stream()
                .collect(Collectors.groupingBy(
                        row -> group.apply(row.recipe()), LinkedHashMap::new, Collectors.toList()))
                .forEach((label, members) -> lines.add(new Line(label, null, entries(members, kinds, Scored::nrmse))));
        return lines;
    }

    private static List<Entry> entries(List<Row> members, List<MapKind> kinds, ToDoubleFunction<Scored> error) {
        List<Entry> entries = new ArrayList<>();
        for (MapKind kind : kinds) {
            double[] means = new double[members.getFirst().cells().size()];
            boolean[] stoppedEarly = new boolean[means.length];
            for (Row row : members) {
                for (int method = 0; method < means.length; method++) {
                    Cell cell = row.cells().get(method);
                    Scored scored = cell.scores().get(kind);
                    means[method] += scored == null ? Double.NaN : error.applyAsDouble(scored) / members.size();
                    stoppedEarly[method] |= cell.status() == Cell.Status.NOT_CONVERGED;
                }
            }
            double best = Arrays.stream(means).filter(Double::isFinite).min().orElse(0);
            for (int method = 0; method < means.length; method++) {
                boolean scored = !Double.isNaN(means[method]);
                entries.add(new Entry(
                        scored ? String.format(Locale.ROOT, "%.3f", means[method]) : "diverged",
                        method == 0,
                        means[method] == best,
                        scored && stoppedEarly[method]));
            }
        }
        return entries;
    }
}
