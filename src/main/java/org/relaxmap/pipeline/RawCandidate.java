package org.relaxmap.pipeline;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.pulseq.Pulseq;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.OtherDataException;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.series.MeasurementRoles;
import org.relaxmap.mri.BadInputException;

/**
 * What a raw file holds, as far as that tells which files of a folder make one scan.
 *
 * @param matrix what the files of one scan share; null for a file of noise or calibration lines alone
 * @param flipAnglesDeg empty if not stated
 * @param ids of its measurements
 * @param adjustments the IDs of the measurements that prepared it
 */
record RawCandidate(
        InputFile file,
        @Nullable String matrix,
        boolean pulseq,
        List<Double> flipAnglesDeg,
        int echoes,
        List<String> ids,
        List<String> adjustments) {
    /**
     * Empty unless it is in a raw format.
     *
     * @throws OtherDataException if it holds another kind of scan
     */
    static Optional<RawCandidate> of(InputFile file) {
        try (var raw = new RawFile(file.path(), file.name())) {
            return RawFormats.of(raw).map(format -> of(file, format.read(raw, new Budget(() -> {}), new Notes())));
        }
    }

    private static RawCandidate of(InputFile file, List<Measurement> all) {
        List<String> ids =
                all.stream().flatMap(m -> m.header().measurementId().stream()).toList();
        if (all.stream().noneMatch(m -> m.records().has(RecordRole.IMAGING))) {
            return new RawCandidate(file, null, false, List.of(), 0, ids, List.of());
        }
        List<Measurement> imaging = MeasurementRoles.of(all, null, new Notes()).imaging();
        Measurement scan = imaging.getLast();
        int[] records = scan.records().withRole(RecordRole.IMAGING).toArray();
        StatedEncoding.Space space = scan.protocol()
                .encoding(scan.records().layout(records[0]).encoding())
                .encoded();
        // The matrix and the protocol in a Pulseq raw file mean nothing.
        boolean pulseq = Pulseq.isPulseq(scan);
        return new RawCandidate(
                file,
                pulseq
                        ? "Pulseq"
                        : space.x().size() + " x " + space.y().size() + " x "
                                + space.z().size(),
                pulseq,
                imaging.stream()
                        .filter(_ -> !pulseq)
                        .flatMap(m -> m.protocol().readableFlipAngles().stream())
                        .distinct()
                        .toList(),
                scan.records().values(Counter.CONTRAST, records).size(),
                ids,
                scan.header().adjustmentScans());
    }

    /**
     * The files of the one scan that gives the most maps, with its noise and calibration scans. A localiser gives none,
     * and a field map no T1. The reader then checks that they are of one patient and one place.
     */
    static List<RawCandidate> bestScan(List<RawCandidate> all) {
        Collection<List<RawCandidate>> scans = all.stream()
                .filter(each -> each.matrix != null)
                .collect(Collectors.groupingBy(
                        each -> String.valueOf(each.matrix), LinkedHashMap::new, Collectors.toList()))
                .values();
        int most = scans.stream().mapToInt(RawCandidate::worth).max().orElse(0);
        List<List<RawCandidate>> best =
                scans.stream().filter(scan -> worth(scan) == most).toList();
        if (best.size() > 1) {
            throw new BadInputException("There are " + best.size() + " scans that could be meant: "
                    + best.stream()
                            .map(scan -> ScannerFolder.names(scan.stream()
                                            .map(RawCandidate::file)
                                            .toList()) + " (" + scan.getFirst().matrix + ")")
                            .collect(Collectors.joining("; "))
                    + ". Name the raw files of one, and give its B1 series with --b1.");
        }
        List<RawCandidate> scan = best.isEmpty() ? List.of() : best.getFirst();
        return all.stream()
                .filter(each -> each.matrix == null
                        || scan.contains(each)
                        || scan.stream().anyMatch(run -> !Collections.disjoint(run.adjustments, each.ids)))
                .toList();
    }

    /** Two for a scan that may give T1, and one for R2* alone. A file that states no angle may have any. */
    private static int worth(List<RawCandidate> scan) {
        long angles = scan.stream()
                        .flatMap(each -> each.flipAnglesDeg.stream())
                        .distinct()
                        .count()
                + scan.stream().filter(each -> each.flipAnglesDeg.isEmpty()).count();
        if (angles > 1 || scan.getFirst().pulseq) {
            return 2;
        }
        return scan.getFirst().echoes > 1 ? 1 : 0;
    }

    String describe() {
        if (matrix == null) {
            return "noise or calibration lines";
        }
        return "raw data, " + matrix
                + (flipAnglesDeg.isEmpty() ? "" : ", flip angle " + Notes.numbers(flipAnglesDeg) + " deg");
    }
}
