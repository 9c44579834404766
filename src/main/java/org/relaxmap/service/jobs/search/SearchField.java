package org.relaxmap.service.jobs.search;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A text by which jobs are found, and the terms that stand for it in the table {@code job_term}. The terms are a stored
 * format: to change them, give {@link SearchIndex} new levels.
 */
public enum SearchField {
    PATIENT_ID("patientId", "i"),
    PATIENT_NAME("patientName", "n"),
    ACCESSION_NUMBER("accessionNumber", "a"),
    STUDY_INSTANCE_UID("studyInstanceUid", "s"),
    LABEL("label", "l");

    private final String id;
    private final String letter;

    SearchField(String id, String letter) {
        this.id = id;
        this.letter = letter;
    }

    /** Its name in a request. */
    public String id() {
        return id;
    }

    /** What a job with this text is stored under. */
    List<String> terms(String text) {
        return wordsOrWhole(text, Words::stored).stream()
                .map(word -> letter + word)
                .toList();
    }

    /** A job must have a term in each. There is at least one, so that no search matches every job. */
    List<TermRange> ranges(String text) {
        return wordsOrWhole(text, Words::typed).stream()
                // Someone who looks for visit 1 does not want visit 12.
                .map(word -> isByWords() && Character.isLetter(word.codePointAt(0))
                        ? TermRange.beginningWith(letter + word)
                        : TermRange.only(letter + word))
                .toList();
    }

    private boolean isByWords() {
        return this == PATIENT_NAME || this == LABEL;
    }

    private List<String> wordsOrWhole(String text, Function<String, Stream<String>> words) {
        List<String> found = switch (this) {
            case PATIENT_NAME, LABEL -> words.apply(text).distinct().toList();
            case PATIENT_ID, ACCESSION_NUMBER ->
                Stream.of(Words.identifier(text))
                        .filter(each -> !each.isEmpty())
                        .toList();
            case STUDY_INSTANCE_UID -> List.of();
        };
        return found.isEmpty() ? List.of(text.strip()) : found;
    }
}
