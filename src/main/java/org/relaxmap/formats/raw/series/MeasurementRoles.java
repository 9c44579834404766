package org.relaxmap.formats.raw.series;

import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/**
 * The part that each measurement plays.
 *
 * @param imaging in the order of the files, then of their groups' names
 * @param supporting noise and calibration scans
 */
public record MeasurementRoles(List<Measurement> imaging, List<Measurement> supporting) {
    private static final int MAX_DESCRIBED = 4;

    public static MeasurementRoles of(List<Measurement> all, @Nullable String group, Notes notes) {
        List<Measurement> supporting = all.stream()
                .filter(m -> !m.records().has(RecordRole.IMAGING) || isAdjustment(m, all))
                .toList();
        List<Measurement> imaging = group == null
                ? all.stream().filter(m -> !supporting.contains(m)).toList()
                : inGroup(all, supporting, group, notes);
        if (imaging.isEmpty()) {
            throw all.stream().anyMatch(m -> m.records().empty() > 0) ? RecordTable.noSamples() : noImages(all);
        }
        for (Measurement measurement : supporting) {
            if (!imaging.contains(measurement)) {
                refuseIfHollow(measurement);
                RecordTable records = measurement.records();
                if (!records.leftOut().isEmpty()
                        && !records.has(RecordRole.CALIBRATION)
                        && !isAdjustment(measurement, all)) {
                    notes.warn(
                            FindingKind.RECORDS_LEFT_OUT,
                            "One measurement gave no image, as it has only " + records.describe()
                                    + ". If it is one of the flip angles, clear those flags in the file.");
                }
            }
        }
        if (group == null && imaging.stream().map(Measurement::file).distinct().count() < imaging.size()) {
            notes.interpret("Several measurements in one file hold imaging records, and were read as parts of one "
                    + "scan. The option group selects one.");
        }
        return new MeasurementRoles(
                imaging, supporting.stream().filter(m -> !imaging.contains(m)).toList());
    }

    private static BadInputException noImages(List<Measurement> all) {
        String seen = all.stream()
                .limit(MAX_DESCRIBED)
                .map(m -> m.name() + " has "
                        + (m.records().describe().isEmpty()
                                ? "no records"
                                : m.records().describe()))
                .collect(Collectors.joining("; "));
        return new BadInputException(
                "There are no imaging records, only noise, calibration or adjustment data: " + seen
                        + ". If these flags are wrong, clear them in the file. siemens_to_ismrmrd converts only the adjustment scan unless it is given -Z.");
    }

    /** Leaving out a measurement that lost its records would silently drop a flip angle. */
    private static void refuseIfHollow(Measurement measurement) {
        RecordTable records = measurement.records();
        if ((records.size() == 0 && records.leftOut().isEmpty()) || records.empty() > records.size()) {
            throw new BadInputException(
                    measurement.name() + ": Its imaging records hold no samples. Convert it again, or leave it out.");
        }
    }

    /** Whether another measurement names this one as its noise or coil scan. */
    private static boolean isAdjustment(Measurement measurement, List<Measurement> all) {
        String id = measurement.header().measurementId().orElse("");
        return all.stream()
                .map(Measurement::header)
                .anyMatch(other -> !other.measurementId().orElse("").equals(id)
                        && other.adjustmentScans().contains(id));
    }

    private static List<Measurement> inGroup(
            List<Measurement> all, List<Measurement> supporting, String group, Notes notes) {
        String path = group.replaceAll("^/|/$", "");
        List<Measurement> chosen =
                all.stream().filter(m -> path.equals(m.group())).toList();
        for (Measurement other : all) {
            boolean fileHasGroup = chosen.stream().anyMatch(m -> m.file().equals(other.file()));
            if (!fileHasGroup && (chosen.isEmpty() || !supporting.contains(other))) {
                String present = all.stream()
                        .filter(m -> m.file().equals(other.file()))
                        .map(m -> m.group() == null ? "none, as it is not HDF5" : Notes.quoted(m.group()))
                        .collect(Collectors.joining(", "));
                throw new BadInputException(other.name() + ": The option group names " + Notes.quoted(group)
                        + ", but the file's groups are: " + present + ".");
            }
        }
        notes.interpret("The scan was read from the group " + Notes.quoted(path) + ", as the option group says.");
        return chosen.stream().filter(m -> m.records().has(RecordRole.IMAGING)).toList();
    }

    /** What to add to a refusal of measurements that do not belong together. */
    public static String remedy(Measurement one, Measurement other) {
        return one.file().equals(other.file()) && one.group() != null
                ? "Name the one to read with the option group."
                : "Give the files of one scan only, each once.";
    }
}
