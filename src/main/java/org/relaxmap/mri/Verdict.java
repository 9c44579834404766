package org.relaxmap.mri;

import java.util.Collection;
import java.util.Comparator;

/** How far a job's maps can be trusted, from best to worst. */
public enum Verdict implements Named {
    GOOD,
    DOUBTFUL,
    UNUSABLE;

    /** The worst that any of the findings allows. */
    public static Verdict of(Collection<Finding> findings) {
        return findings.stream()
                .map(finding -> finding.severity().verdict())
                .max(Comparator.naturalOrder())
                .orElse(GOOD);
    }
}
