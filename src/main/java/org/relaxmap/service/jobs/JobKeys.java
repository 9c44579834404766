package org.relaxmap.service.jobs;

import java.util.UUID;

/** Where a job's files are stored. Each attempt has a place of its own, so a displaced worker can overwrite nothing. */
public final class JobKeys {
    public static final String ROOT = "jobs/";

    private JobKeys() {}

    public static String all(UUID job) {
        return ROOT + job + "/";
    }

    public static String inputs(UUID job) {
        return all(job) + "inputs/";
    }

    static String results(UUID job, int attempt) {
        return all(job) + "results-" + attempt + "/";
    }

    /** Where its patient and study are, if they are kept out of its row. */
    static String identity(UUID job) {
        return inputs(job) + "identity";
    }
}
