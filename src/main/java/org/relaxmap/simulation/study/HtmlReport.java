package org.relaxmap.simulation.study;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.relaxmap.engine.Iteration;
import org.relaxmap.formats.picture.ColourMap;
import org.relaxmap.formats.picture.Scale;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Scan;
import org.relaxmap.simulation.study.Cell.Scored;

/** A study as one page that needs no other file, no network and no script. */
final class HtmlReport {
    private static final int BAR_WIDTH = 240;
    private static final String HEAD = """
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <title>%s</title>
            <style>
            :root { color-scheme: dark; print-color-adjust: exact }
            body { max-width: 98rem; margin: auto; padding: 1.5rem; background: #14161a; color: #d9dde3; font: 15px/1.5 system-ui, sans-serif }
            h1, h2, h3, .best { color: #fff } h1, p, li { overflow-wrap: anywhere } h2, h3 { margin-top: 2em }
            p, ul { max-width: 60rem } a { color: #8cc4f5 }
            .wide { overflow-x: auto } table { border-collapse: collapse; font-variant-numeric: tabular-nums }
            th { font-weight: 600 } tbody th { font-weight: 400; text-align: left }
            .errors tr > * { padding: .15rem .6rem; white-space: nowrap; text-align: left } .errors .map { text-align: center }
            .errors tbody { border-top: 1px solid #565c66 } .errors tbody tr:nth-child(even) { background: #1e2127 }
            .first { border-left: 1px solid #565c66 } .best { font-weight: 700 } sup { line-height: 0 }
            .maps { width: 100%%; min-width: 50rem; table-layout: fixed; background: #000 }
            .maps tr > * { padding: .2rem .4rem; text-align: center } .maps tr > :first-child { width: 7.5rem; text-align: left }
            .maps img { display: block; width: 100%%; max-width: 300px; margin: auto } small { display: block; color: #a5abb5 }
            svg { width: 34rem; max-width: 100%%; margin-top: 1rem; font-size: 12px } text { fill: #d9dde3 }
            polyline { fill: none; stroke-width: 2; stroke-linejoin: round } .rule { stroke: #343941 }
            </style></head><body>
            """;

    private final Subject subject;
    private final Design design;
    private final Reference reference;
    private final List<Row> rows;
    private final Html fullScan;
    private final Html page = new Html();

    private HtmlReport(Subject subject, Design design, Reference reference, List<Row> rows) {
        this.subject = subject;
        this.design = design;
        this.reference = reference;
        this.rows = rows;
        fullScan = fullScanRows(reference);
    }

    static String of(Subject subject, Design design, Reference reference, List<Row> rows) {
        var report = new HtmlReport(subject, design, reference, rows);
        report.addIntroduction();
        report.addTables();
        report.page.add(
                "<h2>Maps, error maps and convergence</h2><p>One section through the middle of the mask. An error map is the distance from the full scan's map, inside the mask.</p>\n");
        for (int i = 0; i < rows.size(); i++) {
            report.addSampling(i + 1, rows.get(i));
        }
        return report.page.add("</body></html>\n").toString();
    }

    private void addIntroduction() {
        Scan scan = subject.scan();
        page.add(HEAD, design.title()).add("<h1>%s</h1><ul>\n", design.title());
        page.add(
                "<li>%s voxels, %d coils. Flip angles %s°; TE %s ms; TR %s ms.</li>\n",
                scan.geometry().shape(),
                scan.slabs().getFirst().kspace().coils(),
                values(Contrast::flipAngleDeg),
                values(Contrast::echoTimeMs),
                values(Contrast::repetitionTimeMs));
        page.add(
                "<li>Every pattern has a full centre %s lines wide, and seed %d. Patterns differ across flip angles and echoes (U1), flip angles (U2), echoes (U3), or not at all (U4).</li>\n",
                String.valueOf(rows.getFirst().recipe().centre()), design.seed());
        subject.notes().forEach(note -> page.add("<li>%s</li>\n", note));
        page.add("<li>Research software, not a cleared medical device.</li></ul>\n");
    }

    private String values(ToDoubleFunction<Contrast> setting) {
        return subject.scan().protocol().contrasts().stream()
                .mapToDouble(setting)
                .distinct()
                .mapToObj(value -> Double.isNaN(value)
                        ? "unknown"
                        : String.valueOf((float) value).replaceFirst("\\.0$", ""))
                .collect(Collectors.joining(", "));
    }

    private void addTables() {
        var tables = new HtmlTables(design.methods(), reference.kinds(), rows);
        page.add(
                "<h2>Errors against the full scan</h2><p>NRMSE in a mask of %d voxels%s, against the least-squares maps of the full scan. "
                        + "Proton density is first scaled to the same mean. The best of each row is bold; † marks a run that stopped at its iteration limit.</p>\n",
                reference.voxels(),
                subject.mask() == null ? " that was found in the scan (check its picture below)" : "");
        page.add("%s<h3>Means</h3>%s", tables.againstFullScan(), tables.means());
        if (reference.knowsTruth()) {
            page.add(
                    "<h2>Errors against the true maps</h2><p>The full scan has noise of its own, which the true maps lack.</p>%s",
                    tables.againstTruth());
        }
    }

    private void addSampling(int number, Row row) {
        page.add(
                "<section id=\"sampling-%d\"><h3>%s</h3><p>%d lines in each contrast",
                number, row.recipe().label(), row.lines());
        if (!Double.isNaN(row.scanSeconds())) {
            page.add(", %.1f min of scanning", row.scanSeconds() / 60);
        }
        page.add(".</p><div class=\"wide\"><table class=\"maps\"><thead><tr><td></td>");
        reference
                .kinds()
                .forEach(kind -> page.add("<th>%1$s (%2$s)</th><th>%1$s error</th>", kind.label(), kind.unit()));
        page.add("</tr></thead><tbody>%s", fullScan);
        for (int i = 0; i < row.cells().size(); i++) {
            addCell(design.methods().get(i), row.cells().get(i));
        }
        page.add("</tbody></table></div>\n");
        page.add(
                "%s",
                new ConvergencePlot(row.cells(), Iteration::relativeChange).svg("Relative change", design.methods()));
        page.add(
                "%s</section>\n",
                new ConvergencePlot(row.cells(), Iteration::residual).svg("Relative residual", design.methods()));
    }

    private static Html fullScanRows(Reference reference) {
        Html bars = new Html().add("<tr><td></td>");
        Html maps = new Html().add("<tr><th scope=\"row\">Full scan, and the mask</th>");
        byte[] mask = reference.picture(reference.mask(), new Scale(ColourMap.GREY, 0, 3));
        reference.panels().forEach((kind, panel) -> {
            bars.add("<td>").image(panel.scale().bar(BAR_WIDTH).png(), "Colour bar of " + kind.label());
            bars.add("</td><td>")
                    .image(panel.errorScale().bar(BAR_WIDTH).png(), "Colour bar of the error")
                    .add("</td>");
            maps.add("<td>").image(reference.picture(panel.map(), panel.scale()), kind.label() + " of the full scan");
            maps.add("</td><td>").image(mask, "The mask").add("</td>");
        });
        return bars.add("</tr>\n%s</tr>\n", maps);
    }

    private void addCell(Variant variant, Cell cell) {
        page.add(
                "<tr><th scope=\"row\" title=\"%s\">%s<small>%d iterations</small><small>%.1f s</small></th>",
                cell.reason(), variant.label(), cell.history().size(), cell.seconds());
        if (cell.scores().isEmpty()) {
            page.add("<td colspan=\"%d\">%s</td>", 2 * reference.kinds().size(), cell.reason());
        }
        for (MapKind kind : reference.kinds()) {
            Scored scored = cell.scores().get(kind);
            if (scored != null) {
                page.add("<td>").image(scored.mapPng(), kind.label() + " by " + variant.label());
                page.add("<small>&nbsp;</small></td><td>").image(scored.errorPng(), "Its error");
                page.add("<small>NRMSE %.3f</small></td>", scored.nrmse());
            }
        }
        page.add("</tr>\n");
    }
}
