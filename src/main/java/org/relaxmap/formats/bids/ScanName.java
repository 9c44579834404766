package org.relaxmap.formats.bids;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The start of the names of one scan's files. Labels come without their prefixes.
 *
 * @param entities what tells it from other scans of its visit, such as {@code run-2}, in the order of BIDS
 */
public record ScanName(String subject, @Nullable String session, List<String> entities) {
    public ScanName {
        entities = List.copyOf(entities);
        if (!subject.matches(BidsDataset.LABEL)
                || (session != null && !session.matches(BidsDataset.LABEL))
                || !entities.stream().allMatch(entity -> entity.matches("[a-z]+-" + BidsDataset.LABEL))) {
            throw new IllegalArgumentException("A BIDS label holds only letters and digits");
        }
    }

    /** Such as {@code sub-01/ses-pre}. */
    public String folder() {
        return "sub-" + subject + (session == null ? "" : "/ses-" + session);
    }

    /** Such as {@code sub-01_ses-pre_run-2}. */
    public String stem() {
        return Stream.concat(Stream.of(folder().replace('/', '_')), entities.stream())
                .collect(Collectors.joining("_"));
    }

    /** @param name a folder, a slash, and the end of a file's name there */
    String path(String name) {
        return folder() + "/" + name.replace("/", "/" + stem() + "_");
    }
}
