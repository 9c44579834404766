package org.relaxmap.pipeline.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Convergence;
import org.relaxmap.engine.Iteration;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Verdict;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * report.json. File names stay out of it, since they often name the patient. A member that is not nullable here is in
 * every report; one that is added must be nullable or have a default, so that stored reports still open.
 *
 * @param commit of the source, where the build knew it
 * @param quality null in a report from before jobs were judged
 * @param leftOutPercent of the brain, or else of the brighter tissue, that has no true value
 * @param vectorWidth floats in a vector of the kernels that ran
 */
public record Report(
        String software,
        String version,
        @Nullable String commit,
        String method,
        JsonNode options,
        @Nullable Quality quality,
        ScannerModel scanner,
        ProtocolSummary protocol,
        boolean b1Corrected,
        @JsonSetter(nulls = Nulls.AS_EMPTY) boolean spoilingCorrected,
        List<String> interpretations,
        List<String> warnings,
        @JsonSetter(nulls = Nulls.AS_EMPTY) List<TissueValues> tissues,
        @Nullable Double leftOutPercent,
        Map<String, Object> estimates,
        ConvergenceSummary convergence,
        @JsonSetter(nulls = Nulls.AS_EMPTY) List<RunSummary> runs,
        int vectorWidth,
        Timings timings,
        List<GivenFile> inputs,
        List<WrittenFile> results) {
    /** The method of a job whose input was images, to which no method of reconstruction applies. */
    public static final String IMAGE_FIT = "image-fit";

    private static final JsonMapper JSON = JsonMapper.shared();

    public Report {
        Stream.of(version, method, scanner, protocol, warnings, convergence, results)
                .forEach(Objects::requireNonNull);
    }

    /** @throws IOException also if the file is not a whole report */
    public static Report read(Path file) throws IOException {
        try {
            return JSON.readValue(Files.readAllBytes(file), Report.class);
        } catch (JacksonException e) {
            throw new IOException("The job's report.json is damaged. Run the job again.", e);
        }
    }

    public byte[] bytes() {
        return (JSON.writerWithDefaultPrettyPrinter().writeValueAsString(this) + "\n").getBytes(StandardCharsets.UTF_8);
    }

    public boolean lists(String resultName) {
        return results.stream().anyMatch(file -> file.name().equals(resultName));
    }

    /** The verdict, and the findings from the worst down. */
    public record Quality(String verdict, List<ReportedFinding> findings) {
        public static Quality of(List<Finding> findings) {
            return new Quality(
                    Verdict.of(findings).id(),
                    findings.stream()
                            .sorted(Comparator.comparing(Finding::severity).reversed())
                            .map(finding -> new ReportedFinding(
                                    finding.id(),
                                    finding.severity().id(),
                                    finding.detail(),
                                    finding.corrected(),
                                    finding.figures()))
                            .toList());
        }

        public Verdict asVerdict() {
            return Verdict.valueOf(verdict.toUpperCase(Locale.ROOT));
        }

        /** For those who see only the images. It is ASCII, and quotes no finding, which might name a file. */
        public String summary() {
            return "Quality verdict: " + verdict + "."
                    + kinds(" Causes: ", ReportedFinding::putsInDoubt)
                    + kinds(" Corrected: ", ReportedFinding::corrected)
                    + whyT1IsInDoubt();
        }

        /** Whether the transmit field was taken from the brain's tissue. */
        public boolean estimatedB1() {
            return findings.stream()
                    .anyMatch(finding -> finding.kind().equals(FindingKind.B1_ESTIMATED.id()) && finding.corrected());
        }

        private String whyT1IsInDoubt() {
            if (estimatedB1()) {
                return " With no B1 map, the field was estimated from the brain, so the scale of T1 is unknown.";
            }
            // An older job, which only warned of this, must export as it did.
            boolean missing = findings.stream()
                    .anyMatch(finding -> finding.kind().equals(FindingKind.B1_MISSING.id())
                            && finding.severity().equals(Finding.Severity.DOUBTFUL.id()));
            return missing ? " With no B1 map, T1 is off by the square of the transmit field." : "";
        }

        private String kinds(String label, Predicate<ReportedFinding> chosen) {
            String kinds = findings.stream()
                    .filter(chosen)
                    .map(ReportedFinding::kind)
                    .distinct()
                    .collect(Collectors.joining(", "));
            return kinds.isEmpty() ? "" : label + kinds + ".";
        }
    }

    /** A {@link Finding}, with its severity by name. */
    public record ReportedFinding(
            String kind, String severity, String detail, boolean corrected, Map<String, Double> figures) {
        boolean putsInDoubt() {
            return severity.equals(Finding.Severity.DOUBTFUL.id()) || severity.equals(Finding.Severity.UNUSABLE.id());
        }
    }

    public record ScannerModel(
            @Nullable String vendor,
            @Nullable String model,
            @Nullable Double fieldStrengthT) {
        public static ScannerModel of(ScanSource source) {
            return new ScannerModel(
                    source.header().vendor().orElse(null),
                    source.header().model().orElse(null),
                    source.header().fieldStrengthT().orElse(null));
        }
    }

    /** A {@link Convergence}, with every iteration that led to it. */
    public record ConvergenceSummary(
            boolean converged,
            double relativeChange,
            int iterations,
            String reason,
            @JsonSetter(nulls = Nulls.AS_EMPTY) List<HistoryPoint> history) {
        public static ConvergenceSummary of(Convergence end, List<Iteration> iterations) {
            return new ConvergenceSummary(
                    end.converged(),
                    end.relativeChange(),
                    end.iterations(),
                    end.reason(),
                    iterations.stream()
                            .map(each -> new HistoryPoint(
                                    each.number(), each.stage(), each.relativeChange(), each.residual()))
                            .toList());
        }
    }

    public record HistoryPoint(int number, String stage, double relativeChange, double residual) {}

    public record Timings(Map<String, Double> stageSeconds, double totalSeconds, int threads) {
        public static Timings of(Map<String, Double> stageSeconds, int threads) {
            Map<String, Double> rounded = new LinkedHashMap<>(stageSeconds);
            rounded.replaceAll((_, seconds) -> thousandths(seconds));
            return new Timings(
                    rounded,
                    thousandths(
                            stageSeconds.values().stream().mapToDouble(s -> s).sum()),
                    threads);
        }
    }

    public record GivenFile(String role, long size, String sha256) {}

    /** The last three members are those of a {@link MapKind}, and tell a viewer how to show a map. */
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record WrittenFile(
            String name,
            long size,
            String sha256,
            @Nullable String unit,
            @Nullable String label,
            @Nullable String role,
            @Nullable String colours) {
        static WrittenFile of(String name, long size, String sha256) {
            for (MapKind kind : MapKind.values()) {
                if (name.equals(ResultNames.errorOf(kind))) {
                    return new WrittenFile(name, size, sha256, kind.unit(), null, null, null);
                }
                if (name.equals(ResultNames.of(kind))) {
                    return new WrittenFile(
                            name,
                            size,
                            sha256,
                            kind.unit(),
                            kind.label(),
                            kind.role().name().toLowerCase(Locale.ROOT),
                            kind.colours());
                }
            }
            String unit = switch (name) {
                case ResultNames.B1 -> "percent";
                case ResultNames.PHASE -> "rad";
                default -> null;
            };
            return new WrittenFile(name, size, sha256, unit, null, null, null);
        }
    }

    static double thousandths(double value) {
        // Adding zero turns -0.0 into 0.0.
        return Math.rint(value * 1e3) / 1e3 + 0.0;
    }
}
