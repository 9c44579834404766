package org.relaxmap.pipeline.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.ScanSource;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;

/** What {@code inspect} finds. The members that a problem kept from being known are null, and absent from its JSON. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record ScanDescription(
        boolean usable,
        Report.@Nullable ScannerModel scanner,
        @Nullable ProtocolSummary protocol,
        @Nullable List<List<Double>> flipAnglesByFile,
        @Nullable SamplingSummary sampling,
        @Nullable List<String> maps,
        @Nullable List<String> interpretations,
        @Nullable List<String> warnings,
        @Nullable List<Report.ReportedFinding> findings,
        @Nullable Long memoryBytes,
        List<String> problems) {
    /** Of files that could not be opened. */
    public static ScanDescription refused(String problem) {
        return new ScanDescription(false, null, null, null, null, null, null, null, null, null, List.of(problem));
    }

    /** @param files the names of the k-space files, as they were given */
    public static ScanDescription of(
            ScanSource source, List<String> files, Notes notes, @Nullable Long memoryBytes, List<String> problems) {
        Acquisition scan = source.scan();
        List<String> warnings = notes.warnings();
        return new ScanDescription(
                problems.isEmpty(),
                Report.ScannerModel.of(source),
                ProtocolSummary.of(scan, source.fourierSign()),
                files.stream().map(source::flipAnglesDeg).toList(),
                scan instanceof Scan raw ? sampling(raw) : null,
                scan.protocol().maps().stream().map(MapKind::suffix).toList(),
                notes.interpretations().stream()
                        .filter(text -> !warnings.contains(text))
                        .toList(),
                warnings,
                Report.Quality.of(notes.findings()).findings(),
                memoryBytes,
                problems);
    }

    private static SamplingSummary sampling(Scan scan) {
        Slab slab = scan.slabs().getFirst();
        return SamplingSummary.of(slab.kspace().samplings(), scan.protocol(), slab.reference() != null);
    }
}
