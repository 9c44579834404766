package org.relaxmap.pipeline.options;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** Finds the name that a user probably meant. */
final class Spelling {
    private static final LevenshteinDistance EDITS = LevenshteinDistance.getDefaultInstance();

    private Spelling() {}

    /** The nearest of {@code names}, if it differs by a few slips or by a missing ending such as its unit. */
    static Optional<String> nearest(String typed, List<String> names) {
        String word = bare(typed);
        return names.stream()
                .filter(name -> EDITS.apply(word, bare(name)) <= Math.max(1, name.length() / 3)
                        || (word.length() >= 4 && bare(name).contains(word)))
                .min(Comparator.comparingInt(name -> EDITS.apply(word, bare(name))));
    }

    private static String bare(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
    }
}
