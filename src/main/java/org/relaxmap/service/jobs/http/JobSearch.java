package org.relaxmap.service.jobs.http;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Verdict;
import org.relaxmap.service.jobs.JobState;
import org.relaxmap.service.jobs.search.JobQuery;
import org.relaxmap.service.jobs.search.SearchField;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.Choices;
import org.relaxmap.service.web.JsonBody.NullIsBlank;
import org.relaxmap.service.web.Page;
import tools.jackson.databind.annotation.JsonDeserialize;

/**
 * The JobSearch of openapi.yaml. A null text is refused like a blank one: a caller that has lost its patient's ID must
 * not get every job.
 */
record JobSearch(
        @JsonDeserialize(using = NullIsBlank.class) @Nullable
        String patientId,

        @JsonDeserialize(using = NullIsBlank.class) @Nullable
        String patientName,

        @JsonDeserialize(using = NullIsBlank.class) @Nullable
        String accessionNumber,

        @JsonDeserialize(using = NullIsBlank.class) @Nullable
        String studyInstanceUid,

        @JsonDeserialize(using = NullIsBlank.class) @Nullable
        String label,

        @Nullable String state,
        @Nullable String verdict,
        @Nullable String from,
        @Nullable String to,
        @Nullable String studyFrom,
        @Nullable String studyTo,
        @Nullable Integer limit,
        @Nullable String cursor) {
    private static final int MAX_TEXT_LENGTH = 200;

    JobQuery query() {
        Map<SearchField, String> texts = new EnumMap<>(SearchField.class);
        for (SearchField field : SearchField.values()) {
            String text = switch (field) {
                case PATIENT_ID -> patientId;
                case PATIENT_NAME -> patientName;
                case ACCESSION_NUMBER -> accessionNumber;
                case STUDY_INSTANCE_UID -> studyInstanceUid;
                case LABEL -> label;
            };
            if (text != null) {
                texts.put(field, checked(field, text.strip()));
            }
        }
        Instant earliest = from == null ? null : time("from", from.strip(), LocalTime.MIN);
        Instant latest = to == null ? null : time("to", to.strip(), LocalTime.MAX);
        if (earliest != null && latest != null && earliest.isAfter(latest)) {
            throw ApiException.badRequest("'from' is later than 'to'. Swap them.");
        }
        LocalDate firstDay = studyFrom == null ? null : day("studyFrom", studyFrom.strip());
        LocalDate lastDay = studyTo == null ? null : day("studyTo", studyTo.strip());
        if (firstDay != null && lastDay != null && firstDay.isAfter(lastDay)) {
            throw ApiException.badRequest("'studyFrom' is later than 'studyTo'. Swap them.");
        }
        return new JobQuery(
                texts,
                state == null ? null : Choices.named("state", state, JobState.values()),
                verdict == null ? null : Choices.named("verdict", verdict, Verdict.values()),
                earliest,
                latest,
                firstDay,
                lastDay);
    }

    /** The body's limit and cursor go before those of the query. */
    Page.Request page(@Nullable Integer limitInQuery, @Nullable Long cursorInQuery) {
        try {
            return Page.Request.of(
                    limit == null ? limitInQuery : limit, cursor == null ? cursorInQuery : Long.valueOf(cursor));
        } catch (NumberFormatException e) {
            throw Page.badCursor();
        }
    }

    private static String checked(SearchField field, String text) {
        if (text.codePointCount(0, text.length()) > MAX_TEXT_LENGTH || !text.matches("[^\\p{Cc}\\p{Cs}]+")) {
            throw ApiException.badRequest("'" + field.id() + "' must have 1 to " + MAX_TEXT_LENGTH
                    + " characters, and no control characters. Leave it out to match every job.");
        }
        return text;
    }

    private static LocalDate day(String field, String text) {
        ApiException refusal = ApiException.badRequest("'" + field + "' must be a day of the calendar, as 2025-03-01.");
        if (!text.matches("\\d{4}-.*")) {
            throw refusal;
        }
        try {
            return LocalDate.parse(text);
        } catch (DateTimeParseException e) {
            throw refusal;
        }
    }

    /** @param ofDay the time that a day alone stands for */
    private static Instant time(String field, String text, LocalTime ofDay) {
        ApiException refusal = ApiException.badRequest(
                "'" + field + "' must be a day, as 2025-03-01, or a time with its offset, as 2025-03-01T14:30:00Z.");
        if (!text.matches("\\d{4}-.*")) {
            throw refusal;
        }
        try {
            OffsetDateTime time = text.length() > "2025-03-01".length()
                    ? OffsetDateTime.parse(text)
                    : LocalDate.parse(text).atTime(ofDay).atOffset(ZoneOffset.UTC);
            // The database would round a day's last nanosecond into the next day.
            return time.toInstant().truncatedTo(ChronoUnit.MICROS);
        } catch (DateTimeParseException e) {
            throw refusal;
        }
    }
}
