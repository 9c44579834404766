package org.relaxmap.service.jobs.search;

import java.time.Instant;
import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Verdict;
import org.relaxmap.service.jobs.JobState;

/**
 * What a job must match to be found. A null matches every job.
 *
 * @param from the earliest time of submission
 * @param to the latest
 * @param studyFrom the earliest date of the study
 * @param studyTo the latest
 */
public record JobQuery(
        Map<SearchField, String> texts,
        @Nullable JobState state,
        @Nullable Verdict verdict,
        @Nullable Instant from,
        @Nullable Instant to,
        @Nullable LocalDate studyFrom,
        @Nullable LocalDate studyTo) {

    boolean namesPatientOrStudy() {
        return hasStudyDays() || texts.keySet().stream().anyMatch(field -> field != SearchField.LABEL);
    }

    /** A job must have a term in each. */
    Stream<TermRange> terms() {
        return Stream.concat(
                texts.entrySet().stream().flatMap(given -> given.getKey().ranges(given.getValue()).stream()),
                hasStudyDays() ? Stream.of(TermRange.studyDays(studyFrom, studyTo)) : Stream.empty());
    }

    private boolean hasStudyDays() {
        return studyFrom != null || studyTo != null;
    }

    @Override
    public String toString() {
        return "JobQuery[withheld]";
    }
}
