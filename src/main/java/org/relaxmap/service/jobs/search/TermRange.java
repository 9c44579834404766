package org.relaxmap.service.jobs.search;

import static java.time.format.DateTimeFormatter.BASIC_ISO_DATE;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/** The terms from the first to the last, which lie side by side in the index. */
record TermRange(String first, String last) {
    private static final String AFTER_EVERY_LETTER = Character.toString(Character.MAX_CODE_POINT);
    private static final String STUDY_DAY = "d";

    static TermRange only(String term) {
        return new TermRange(term, term);
    }

    static TermRange beginningWith(String start) {
        return new TermRange(start, start + AFTER_EVERY_LETTER);
    }

    /** The term of a date as DICOM writes it, which sorts as the days do. */
    static String studyDay(String date) {
        return STUDY_DAY + date;
    }

    /** A null leaves that end open. */
    static TermRange studyDays(@Nullable LocalDate from, @Nullable LocalDate to) {
        return new TermRange(
                studyDay(from == null ? "" : from.format(BASIC_ISO_DATE)),
                studyDay(to == null ? AFTER_EVERY_LETTER : to.format(BASIC_ISO_DATE)));
    }

    boolean isOneTerm() {
        return first.equals(last);
    }
}
