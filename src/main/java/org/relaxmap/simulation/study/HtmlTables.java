package org.relaxmap.simulation.study;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.simulation.study.Cell.Scored;
import org.relaxmap.simulation.study.Cell.Status;

/** The report's tables of errors: a column for each map and method, with each row's best in bold. */
final class HtmlTables {
    private final List<Variant> methods;
    private final List<MapKind> kinds;
    private final List<Row> rows;

    HtmlTables(List<Variant> methods, List<MapKind> kinds, List<Row> rows) {
        this.methods = methods;
        this.kinds = kinds;
        this.rows = rows;
    }

    Html againstFullScan() {
        return everyRow(Scored::nrmse);
    }

    Html againstTruth() {
        return everyRow(scored -> Objects.requireNonNullElse(scored.truthNrmse(), Double.NaN));
    }

    Html means() {
        Html table = head("Mean over");
        addMeans(table, recipe -> recipe.scheme().name());
        addMeans(
                table,
                recipe -> BigDecimal.valueOf(recipe.rate()).movePointRight(2).toPlainString() + " % "
                        + recipe.pattern().label());
        return table.add("</table></div>\n");
    }

    private void addMeans(Html table, Function<Undersampling, String> group) {
        Map<String, List<Row>> groups = rows.stream()
                .collect(Collectors.groupingBy(
                        row -> group.apply(row.recipe()), LinkedHashMap::new, Collectors.toList()));
        table.add("<tbody>");
        groups.forEach((name, members) -> addRow(table, new Html().add("%s", name), members, Scored::nrmse));
        table.add("</tbody>");
    }

    private Html everyRow(ToDoubleFunction<Scored> error) {
        Html table = head("Sampling").add("<tbody>");
        for (int i = 0; i < rows.size(); i++) {
            Html link = new Html()
                    .add(
                            "<a href=\"#sampling-%d\">%s</a>",
                            i + 1, rows.get(i).recipe().label());
            addRow(table, link, rows.subList(i, i + 1), error);
        }
        return table.add("</tbody></table></div>\n");
    }

    private Html head(String corner) {
        Html table = new Html()
                .add("<div class=\"wide\"><table class=\"errors\"><thead><tr><th rowspan=\"2\">%s</th>", corner);
        kinds.forEach(
                kind -> table.add("<th class=\"first map\" colspan=\"%d\">%s</th>", methods.size(), kind.label()));
        table.add("</tr><tr>");
        for (int column = 0; column < kinds.size() * methods.size(); column++) {
            int method = column % methods.size();
            table.add(
                    "<th class=\"%s\">%s</th>",
                    method == 0 ? "first" : "", methods.get(method).label());
        }
        return table.add("</tr></thead>");
    }

    private void addRow(Html table, Html name, List<Row> members, ToDoubleFunction<Scored> error) {
        table.add("<tr><th scope=\"row\">%s</th>", name);
        for (MapKind kind : kinds) {
            double[] means = IntStream.range(0, methods.size())
                    .mapToDouble(method -> members.stream()
                            .map(row -> row.cells().get(method).scores())
                            .mapToDouble(scores ->
                                    scores.containsKey(kind) ? error.applyAsDouble(scores.get(kind)) : Double.NaN)
                            .average()
                            .orElseThrow())
                    .toArray();
            double best = Arrays.stream(means).filter(Double::isFinite).min().orElse(0);
            for (int method = 0; method < means.length; method++) {
                table.add("<td class=\"%s %s\">", method == 0 ? "first" : "", means[method] == best ? "best" : "");
                if (Double.isNaN(means[method])) {
                    table.add("diverged</td>");
                } else {
                    table.add("%.3f<sup>%s</sup></td>", means[method], stoppedEarly(members, method) ? "†" : "");
                }
            }
        }
        table.add("</tr>\n");
    }

    private static boolean stoppedEarly(List<Row> members, int method) {
        return members.stream().anyMatch(row -> row.cells().get(method).status() == Status.NOT_CONVERGED);
    }
}
