package org.relaxmap.service.jobs;

import org.relaxmap.service.web.JsonNamed;

/** Where a job is in its life. The last three are final. */
public enum JobState implements JsonNamed {
    QUEUED,
    RUNNING,
    SUCCEEDED,
    FAILED,
    CANCELLED;

    public boolean isFinal() {
        return this != QUEUED && this != RUNNING;
    }
}
