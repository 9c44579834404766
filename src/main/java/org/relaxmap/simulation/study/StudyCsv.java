package org.relaxmap.simulation.study;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.study.Cell.Scored;

/** A study as RFC 4180 CSV, a line for each cell. The columns are always the same; what is unknown is empty. */
final class StudyCsv {
    private StudyCsv() {}

    static String of(Design design, List<Row> rows) throws IOException {
        List<String> header = new ArrayList<>(List.of("method", "pattern", "scheme", "rate"));
        for (String prefix : List.of("nrmse_", "truth_nrmse_")) {
            Score.KINDS.forEach(kind -> header.add(prefix + kind.name().toLowerCase(Locale.ROOT)));
        }
        header.addAll(List.of("status", "iterations", "seconds", "lines", "scan_seconds", "centre", "seed", "reason"));
        var csv = new StringBuilder();
        CSVFormat.RFC4180.printRecord(csv, header.toArray());
        for (Row row : rows) {
            for (int i = 0; i < row.cells().size(); i++) {
                CSVFormat.RFC4180.printRecord(
                        csv,
                        fields(design.methods().get(i), row, row.cells().get(i)).toArray());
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

    /** With an apostrophe before anything that a spreadsheet would run as a formula. */
    private static String text(String text) {
        return text.matches("(?s)\\s*[=+\\-@].*") ? "'" + text : text;
    }
}
