package org.relaxmap.pipeline.results;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.formats.picture.Canvas;
import org.relaxmap.formats.picture.Canvas.Anchor;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.pipeline.results.Report.ReportedFinding;

/** The verdict at the head of preview.png. It quotes no finding's detail, which might name a file. */
final class PreviewBanner {
    private static final int TEXT = 18;
    private static final int LINE = 26;
    private static final int PADDING = 6;

    private PreviewBanner() {}

    static Canvas of(Report.Quality quality, int width, int margin) {
        List<String> lines = paragraphs(quality).stream()
                .flatMap(text -> Canvas.wrapped(text, TEXT, width - 2 * margin).stream())
                .toList();
        var banner = new Canvas(width, lines.size() * LINE + 2 * PADDING);
        int colour = switch (quality.asVerdict()) {
            case GOOD -> 0x17452B;
            case DOUBTFUL -> 0x7A5200;
            case UNUSABLE -> 0x961C1C;
        };
        banner.fill(0, 0, width, banner.height(), colour);
        for (int i = 0; i < lines.size(); i++) {
            banner.text(lines.get(i), margin, PADDING + LINE / 2 + i * LINE, Anchor.START, TEXT, 0xFFFFFF);
        }
        return banner;
    }

    static List<String> paragraphs(Report.Quality quality) {
        String verdict = switch (quality.asVerdict()) {
            case GOOD -> "Good: the checks found nothing that puts these maps in doubt.";
            case DOUBTFUL -> "Doubtful: these maps may be wrong.";
            case UNUSABLE -> "Unusable: do not use these maps.";
        };
        Predicate<ReportedFinding> caution = finding -> finding.severity().equals(Finding.Severity.CAUTION.id());
        return Stream.of(
                        verdict + meanings("", quality, ReportedFinding::putsInDoubt),
                        meanings("Caution:", quality, finding -> caution.test(finding) && !finding.corrected()),
                        meanings(
                                "Found and corrected:",
                                quality,
                                finding -> finding.corrected() && !finding.putsInDoubt()))
                .filter(text -> !text.isEmpty())
                .toList();
    }

    private static String meanings(String heading, Report.Quality quality, Predicate<ReportedFinding> chosen) {
        String meanings = quality.findings().stream()
                .filter(chosen)
                .flatMap(finding ->
                        Stream.of(FindingKind.values()).filter(kind -> kind.id().equals(finding.kind())))
                .distinct()
                .map(FindingKind::meaning)
                .collect(Collectors.joining(" "));
        return meanings.isEmpty() ? "" : heading + " " + meanings;
    }
}
