package org.relaxmap.pipeline.cohort;

import com.github.mustachejava.DefaultMustacheFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.picture.ColourMap;
import org.relaxmap.formats.picture.Scale;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Verdict;
import org.relaxmap.pipeline.Version;
import org.relaxmap.pipeline.cohort.Outliers.Departure;

/** Fills cohort.mustache, a page that needs no other file, no network and no script. The template escapes all text. */
final class CohortPage {
    private static final int MAX_DEPARTURES = 3;

    record Column(String label, String unit, String bar) {}

    record Cell(@Nullable Path file, String label, String values) {
        public boolean drawn() {
            return file != null;
        }

        /** Read as the page is written, so that only one picture is in memory. */
        public String picture() throws IOException {
            return file == null ? "" : Base64.getEncoder().encodeToString(Files.readAllBytes(file));
        }
    }

    /** @param group lower ones come first, and within a group the greater distance */
    record Row(
            String name,
            String verdict,
            boolean hasResults,
            boolean outlier,
            List<String> departures,
            List<String> remarks,
            List<Cell> cells,
            int group,
            double distance) {}

    private final List<VisitSummary> visits;
    private final Map<MapKind, Scale> scales = new EnumMap<>(MapKind.class);
    private final Outliers outliers;

    CohortPage(List<VisitSummary> visits) {
        this.visits = visits;
        outliers = new Outliers(visits.stream().map(VisitSummary::figures).toList());
        for (MapKind kind : VisitPictures.KINDS) {
            double[] highs = visits.stream()
                    .flatMap(visit -> Optional.ofNullable(visit.levels().get(kind.suffix())).stream())
                    .mapToDouble(VisitPictures.Level::high)
                    .sorted()
                    .toArray();
            if (highs.length > 0) {
                scales.put(kind, new Scale(ColourMap.named(kind.colours()), 0, highs[(highs.length - 1) / 2]));
            }
        }
    }

    void write(Writer out) throws IOException {
        List<Row> rows = visits.stream()
                .map(this::row)
                .sorted(Comparator.comparingInt(Row::group).thenComparingDouble(row -> -row.distance))
                .toList();
        List<Column> columns = new ArrayList<>();
        scales.forEach((kind, scale) -> columns.add(new Column(
                kind.label(),
                kind.unit(),
                Base64.getEncoder()
                        .encodeToString(scale.bar(VisitPictures.WIDTH).png()))));
        String counts = rows.stream()
                .collect(Collectors.groupingBy(Row::verdict, TreeMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .map(each -> each.getValue() + " " + each.getKey())
                .collect(Collectors.joining(", "));
        new DefaultMustacheFactory("org/relaxmap/pipeline/cohort")
                .compile("cohort.mustache")
                .execute(
                        out,
                        Map.of(
                                "total",
                                Notes.count(rows.size(), "scan"),
                                "counts",
                                counts,
                                "version",
                                Version.current(),
                                "jobs",
                                Cohort.JOBS,
                                "columns",
                                columns,
                                "rows",
                                rows))
                .flush();
    }

    private Row row(VisitSummary visit) {
        List<String> remarks = new ArrayList<>(visit.remarks());
        Map<MapKind, Path> pictures = Map.of();
        try {
            if (visit.made() != null) {
                pictures = VisitPictures.of(visit.job(), visit.made(), scales);
            }
        } catch (IOException | UncheckedIOException | BadInputException e) {
            remarks.addFirst("Its pictures could not be drawn, since its results were changed. Run the cohort again.");
        }
        List<Cell> cells = new ArrayList<>();
        for (MapKind kind : scales.keySet()) {
            cells.add(new Cell(pictures.get(kind), kind.label(), values(visit, kind)));
        }
        List<Departure> departures = outliers.of(visit.figures());
        return new Row(
                visit.name().stem(),
                visit.verdict(),
                visit.made() != null,
                !departures.isEmpty(),
                departures.stream()
                        .limit(MAX_DEPARTURES)
                        .map(Departure::sentence)
                        .toList(),
                remarks,
                cells,
                group(visit.verdict(), !departures.isEmpty()),
                departures.isEmpty() ? 0 : departures.getFirst().distance());
    }

    private static int group(String verdict, boolean outlier) {
        List<Boolean> inOrder = List.of(
                outlier,
                verdict.equals(Verdict.UNUSABLE.id()),
                verdict.equals(VisitSummary.FAILED),
                verdict.equals(Verdict.DOUBTFUL.id()),
                true);
        return inOrder.indexOf(true);
    }

    private static String values(VisitSummary visit, MapKind kind) {
        String tissues = visit.tissues().stream()
                .flatMap(tissue -> Optional.ofNullable(tissue.maps().get(kind.suffix())).stream()
                        .map(values -> tissue.name().replace("-matter", "") + " " + Notes.figure(values.median())))
                .collect(Collectors.joining(", "));
        VisitPictures.Level level = visit.levels().get(kind.suffix());
        return tissues.isEmpty() && level != null ? "median " + Notes.figure(level.median()) : tissues;
    }
}
