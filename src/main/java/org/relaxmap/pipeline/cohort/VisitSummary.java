package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.bids.ScanName;
import org.relaxmap.mri.MapKind;
import org.relaxmap.pipeline.cohort.Outliers.Figure;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.ResultNames;
import org.relaxmap.pipeline.results.TissueValues;

/**
 * The little that the table and the page need of a visit.
 *
 * @param made null if it failed
 * @param remarks why it failed, or its warnings
 */
record VisitSummary(
        ScanName name,
        Path job,
        String verdict,
        VisitRecord.@Nullable Made made,
        List<String> remarks,
        List<TissueValues> tissues) {
    static final String FAILED = "failed";
    static final String HEADER =
            "subject\tsession\tscan\tverdict\ttissue\tvolumeMl\tmap\tunit\tmedian\tlowerQuartile\tupperQuartile\n";

    private static final String NONE = "n/a";
    private static final double MIN_VALUE_SPREAD = 0.02;
    private static final double MIN_VOLUME_SPREAD = 0.1;

    static VisitSummary of(Path job, VisitRecord record) {
        if (record.problem() != null) {
            return failed(record.name(), job, record.problem());
        }
        try {
            Report report = Report.read(job.resolve(ResultNames.REPORT));
            String verdict = Objects.requireNonNull(report.quality()).verdict();
            return new VisitSummary(record.name(), job, verdict, record.made(), report.warnings(), report.tissues());
        } catch (IOException e) {
            return failed(record.name(), job, "Its report is missing or damaged. Run the cohort again.");
        }
    }

    private static VisitSummary failed(ScanName name, Path job, String why) {
        return new VisitSummary(name, job, FAILED, null, List.of(why), List.of());
    }

    Map<String, VisitPictures.Level> levels() {
        return made == null ? Map.of() : made.levels();
    }

    /** Its lines of tissues.tsv. No cell can hold a tab, or start as a formula does. A visit with no values has one line. */
    String lines() {
        List<String> rows = new ArrayList<>();
        for (TissueValues tissue : tissues) {
            String start = tissue.name() + "\t" + Notes.number(tissue.volumeMl());
            tissue.maps()
                    .forEach((map, values) -> rows.add(String.join(
                            "\t",
                            start,
                            map,
                            values.unit(),
                            Notes.number(values.median()),
                            Notes.number(values.lowerQuartile()),
                            Notes.number(values.upperQuartile()))));
            if (tissue.maps().isEmpty()) {
                rows.add(start + ("\t" + NONE).repeat(5));
            }
        }
        String visit = String.join(
                "\t",
                "sub-" + name.subject(),
                name.session() == null ? NONE : "ses-" + name.session(),
                name.entities().isEmpty() ? NONE : String.join("_", name.entities()),
                verdict);
        var lines = new StringBuilder();
        (rows.isEmpty() ? Stream.of(NONE + ("\t" + NONE).repeat(6)) : rows.stream())
                .forEach(row -> lines.append(visit).append('\t').append(row).append('\n'));
        return lines.toString();
    }

    /** What is compared between visits. Fluid varies too much with age and with the fit. */
    Map<Figure, Double> figures() {
        Map<Figure, Double> figures = new LinkedHashMap<>();
        for (MapKind kind : VisitPictures.KINDS) {
            VisitPictures.Level level = levels().get(kind.suffix());
            if (level != null) {
                figures.put(new Figure("Median " + kind.label(), kind.unit(), MIN_VALUE_SPREAD), level.median());
            }
        }
        for (TissueValues tissue : tissues) {
            if (tissue.name().endsWith("matter")) {
                String label = tissue.name().replace('-', ' ');
                figures.put(new Figure("The volume of " + label, "ml", MIN_VOLUME_SPREAD), tissue.volumeMl());
                for (MapKind kind : VisitPictures.KINDS) {
                    TissueValues.MapValues values = tissue.maps().get(kind.suffix());
                    if (values != null) {
                        figures.put(
                                new Figure(kind.label() + " of " + label, kind.unit(), MIN_VALUE_SPREAD),
                                values.median());
                    }
                }
            }
        }
        return figures;
    }
}
