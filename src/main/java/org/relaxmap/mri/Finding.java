package org.relaxmap.mri;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Something that the reader, a correction or the fit saw in a scan.
 *
 * @param detail whole sentences that give the cause, its size and the remedy, without patient details
 * @param corrected whether the maps have been put right for it
 * @param figures finite sizes, each under a name that ends in its unit, such as {@code shiftMm}
 */
public record Finding(
        FindingKind kind, Severity severity, String detail, boolean corrected, Map<String, Double> figures) {
    /** What a finding leaves of the maps' worth, after any correction. */
    public enum Severity implements Named {
        /** Worth knowing, but no warning. */
        NOTE,
        /** A warning that does not put the maps in doubt. */
        CAUTION,
        DOUBTFUL,
        UNUSABLE;

        /** The best verdict that a job with such a finding can get. */
        public Verdict verdict() {
            return switch (this) {
                case NOTE, CAUTION -> Verdict.GOOD;
                case DOUBTFUL -> Verdict.DOUBTFUL;
                case UNUSABLE -> Verdict.UNUSABLE;
            };
        }
    }

    public Finding {
        figures = Collections.unmodifiableMap(new LinkedHashMap<>(figures));
    }

    /** One that was not corrected. */
    public static Finding of(FindingKind kind, Severity severity, String detail) {
        return new Finding(kind, severity, detail, false, Map.of());
    }

    /** One that was corrected, and leaves no doubt. */
    public static Finding corrected(FindingKind kind, String detail) {
        return new Finding(kind, Severity.NOTE, detail, true, Map.of());
    }

    /** With one more figure. One that is not finite is left out, as JSON cannot hold it. */
    public Finding with(String figure, double value) {
        Map<String, Double> more = new LinkedHashMap<>(figures);
        if (Double.isFinite(value)) {
            more.put(figure, value);
        }
        return new Finding(kind, severity, detail, corrected, more);
    }

    /** The name of its kind in reports. */
    public String id() {
        return kind.id();
    }

    /** Whether its sentences are among the job's warnings too. */
    public boolean warns() {
        return severity != Severity.NOTE;
    }
}
