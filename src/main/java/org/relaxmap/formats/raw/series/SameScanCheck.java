package org.relaxmap.formats.raw.series;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Identity;

/** Refuses measurements that are not parts of one scan. No message says what a patient's details are. */
public final class SameScanCheck {
    private SameScanCheck() {}

    public static void checkSubject(Measurement one, Measurement other) {
        Identity a = one.header().identity();
        Identity b = other.header().identity();
        if (differ(a, b, Identity::patientId)
                || differ(a, b, Identity::patientName)
                || differ(a, b, Identity::patientBirthDate)) {
            throw apart(one, other, "they are of different patients");
        } else if (differ(a, b, Identity::studyInstanceUid) || differ(a, b, Identity::frameOfReferenceUid)) {
            throw apart(one, other, "they are of different studies or frames of reference");
        } else if (differ(a, b, Identity::patientPosition)) {
            throw apart(one, other, "the patient lies differently in them");
        }
        double fieldT = one.header().fieldStrengthT().orElse(Double.NaN);
        if (Math.abs(fieldT - other.header().fieldStrengthT().orElse(Double.NaN)) > 0.05 * fieldT) {
            throw apart(one, other, "their field strengths differ");
        }
    }

    private static boolean differ(Identity a, Identity b, Function<Identity, @Nullable String> detail) {
        String one = detail.apply(a);
        String other = detail.apply(b);
        return one != null && other != null && !one.toLowerCase(Locale.ROOT).equals(other.toLowerCase(Locale.ROOT));
    }

    /**
     * For each coil of the scan, its channel in another measurement; nothing if that lacks one of them. Coils are
     * matched by name where both headers have names.
     */
    public static Optional<int[]> channels(Series scan, MeasurementHeader other, int otherCoils) {
        List<String> wanted = labels(scan.header(), scan.coils());
        List<String> present = labels(other, otherCoils);
        if (wanted.isEmpty() || present.isEmpty()) {
            return Optional.of(IntStream.range(0, scan.coils()).toArray()).filter(_ -> otherCoils == scan.coils());
        }
        return Optional.of(wanted.stream().mapToInt(present::indexOf).toArray())
                .filter(_ -> present.containsAll(wanted));
    }

    /** The first coil that only one of two series has, as the end of a clause; empty unless both name theirs. */
    public static String unshared(Series one, Series other) {
        List<String> first = labels(one.header(), one.coils());
        List<String> second = labels(other.header(), other.coils());
        return Stream.concat(first.stream(), second.stream())
                .filter(name -> !first.isEmpty() && !second.isEmpty() && first.contains(name) != second.contains(name))
                .findFirst()
                .map(name -> "; only one has " + Notes.quoted(name))
                .orElse("");
    }

    /** The name of each of so many channels, or an empty list unless the header tells them all apart. */
    private static List<String> labels(MeasurementHeader header, int coils) {
        List<String> labels = header.coilLabels();
        return labels.size() == coils && labels.stream().distinct().count() == coils ? labels : List.of();
    }

    public static BadInputException apart(Measurement one, Measurement other, String reason) {
        return new BadInputException(one.name() + " and " + other.name() + " do not belong together: " + reason + ". "
                + MeasurementRoles.remedy(one, other));
    }
}
