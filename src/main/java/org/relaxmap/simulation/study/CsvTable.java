package org.relaxmap.simulation.study;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.study.Cell.Scored;

/** A study as RFC 4180 CSV, a line for each cell. The columns are always the same; what is unknown is empty. */
final class CsvTable {
    private CsvTable() {}

    static String of(Design design, List<Row> rows) {
        List<String> header = new ArrayList<>(List.of("method", "pattern", "scheme", "rate"));
        for (String prefix : List.of("nrmse_", "truth_nrmse_")) {
            Score.KINDS.forEach(kind -> header.add(prefix + kind.name().toLowerCase(Locale.ROOT)));
        }
        header.addAll(List.of("status", "iterations", "seconds", "lines", "scan_seconds", "centre", "seed", "reason"));
        var csv = new StringBuilder(String.join(",", header)).append("\r\n");
        for (Row row : rows) {
            for (int i = 0; i < row.cells().size(); i++) {
                csv.append(String.join(
                                ",",
                                fields(design.methods().get(i), row, row.cells().get(i))))
                        .append("\r\n");
            }
        }
        return csv.toString();
    }

    private static List<String> fields(Variant variant, Row row, Cell cell) {
        Undersampling recipe = row.recipe();
        List<String> fields = new ArrayList<>(List.of(
                variant.label(),
                recipe.pattern().id(),
                recipe.scheme().name(),
                BigDecimal.valueOf(recipe.rate()).toPlainString()));
        List<String> againstTruth = new ArrayList<>();
        for (MapKind kind : Score.KINDS) {
            Scored scored = cell.scores().get(kind);
            fields.add(number("%.5f", scored == null ? null : scored.nrmse()));
            againstTruth.add(number("%.5f", scored == null ? null : scored.truthNrmse()));
        }
        fields.addAll(againstTruth);
        fields.addAll(List.of(
                cell.status().name().toLowerCase(Locale.ROOT),
                String.valueOf(cell.history().size()),
                number("%.2f", cell.seconds()),
                String.valueOf(row.lines()),
                number("%.1f", row.scanSeconds()),
                String.valueOf(recipe.centre()),
                String.valueOf(recipe.seed()),
                text(cell.reason())));
        return fields;
    }

    private static String number(String format, @Nullable Double value) {
        return value == null || value.isNaN() ? "" : String.format(Locale.ROOT, format, value);
    }

    /** Quoted, and with an apostrophe before anything that a spreadsheet would run as a formula. */
    static String text(String text) {
        return '"' + (text.matches("(?s)\\s*[=+\\-@].*") ? "'" : "") + text.replace("\"", "\"\"") + '"';
    }
}
