package org.relaxmap.simulation.study;

import com.github.mustachejava.DefaultMustacheFactory;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Iteration;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.picture.ColourMap;
import org.relaxmap.formats.picture.Scale;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Scan;
import org.relaxmap.simulation.study.Cell.Scored;

/** Fills study.mustache, a page that needs no other file, no network and no script. The template escapes all text. */
final class StudyPage {
    private static final int BAR_WIDTH = 240;

    record MethodHeading(String label, boolean first) {}

    record FullMap(String name, String unit, String picture, String bar, String errorBar) {}

    record SamplingSection(
            int number,
            String label,
            int lines,
            @Nullable String minutes,
            List<MethodResult> results,
            List<ConvergencePlot> plots) {}

    record MethodResult(String method, String reason, int iterations, String seconds, List<ScoredMap> scores) {}

    record ScoredMap(String name, String picture, String error, String nrmse) {}

    private StudyPage() {}

    static String of(Subject subject, Design design, Reference reference, List<Row> rows) {
        Scan scan = subject.scan();
        List<Variant> methods = design.methods();
        List<MapKind> kinds = reference.kinds();
        Map<String, Object> page = new HashMap<>();
        page.put("title", design.title());
        page.put("shape", scan.geometry().shape());
        page.put("coils", scan.firstKSpace().coils());
        page.put("flipAngles", values(scan, Contrast::flipAngleDeg));
        page.put("echoTimes", values(scan, Contrast::echoTimeMs));
        page.put("repetitionTimes", values(scan, Contrast::repetitionTimeMs));
        page.put("centre", String.valueOf(rows.getFirst().recipe().centre()));
        page.put("seed", design.seed());
        page.put("notes", subject.notes());
        page.put("voxels", reference.voxels());
        page.put("maskWasFound", subject.mask() == null);
        page.put("mask", url(reference.picture(reference.mask(), new Scale(ColourMap.GREY, 0, 3))));
        page.put("maps", fullMaps(reference));
        page.put("columns", 2 * kinds.size());
        page.put("methodCount", methods.size());
        page.put(
                "methods",
                methods.stream()
                        .map(method -> new MethodHeading(method.label(), method.equals(methods.getFirst())))
                        .toList());
        page.put("againstFullScan", ErrorTable.ofEachRow(rows, kinds, Scored::nrmse));
        page.put("means", ErrorTable.ofMeans(rows, kinds));
        if (reference.knowsTruth()) {
            page.put(
                    "againstTruth",
                    ErrorTable.ofEachRow(
                            rows, kinds, scored -> Objects.requireNonNullElse(scored.truthNrmse(), Double.NaN)));
        }
        page.put(
                "samplings",
                IntStream.range(0, rows.size())
                        .mapToObj(i -> section(i + 1, rows.get(i), methods))
                        .toList());
        return new DefaultMustacheFactory("org/relaxmap/simulation/study")
                .compile("study.mustache")
                .execute(new StringWriter(), page)
                .toString();
    }

    private static String values(Scan scan, ToDoubleFunction<Contrast> setting) {
        return scan.protocol().contrasts().stream()
                .mapToDouble(setting)
                .distinct()
                .mapToObj(value -> Double.isNaN(value) ? "unknown" : Notes.number(value))
                .collect(Collectors.joining(", "));
    }

    private static List<FullMap> fullMaps(Reference reference) {
        List<FullMap> maps = new ArrayList<>();
        reference
                .panels()
                .forEach((kind, panel) -> maps.add(new FullMap(
                        kind.label(),
                        kind.unit(),
                        url(reference.picture(panel.map(), panel.scale())),
                        url(panel.scale().bar(BAR_WIDTH).png()),
                        url(panel.errorScale().bar(BAR_WIDTH).png()))));
        return maps;
    }

    private static SamplingSection section(int number, Row row, List<Variant> methods) {
        return new SamplingSection(
                number,
                row.recipe().label(),
                row.lines(),
                Double.isNaN(row.scanSeconds()) ? null : String.format(Locale.ROOT, "%.1f", row.scanSeconds() / 60),
                IntStream.range(0, methods.size())
                        .mapToObj(i -> result(methods.get(i), row.cells().get(i)))
                        .toList(),
                List.of(
                        new ConvergencePlot("Relative change", methods, row.cells(), Iteration::relativeChange),
                        new ConvergencePlot("Relative residual", methods, row.cells(), Iteration::residual)));
    }

    private static MethodResult result(Variant method, Cell cell) {
        List<ScoredMap> scores = new ArrayList<>();
        new TreeMap<>(cell.scores())
                .forEach((kind, scored) -> scores.add(new ScoredMap(
                        kind.label(),
                        url(scored.mapPng()),
                        url(scored.errorPng()),
                        String.format(Locale.ROOT, "%.3f", scored.nrmse()))));
        return new MethodResult(
                method.label(),
                cell.reason(),
                cell.history().size(),
                String.format(Locale.ROOT, "%.1f", cell.seconds()),
                scores);
    }

    private static String url(byte[] png) {
        return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
    }
}
