package org.relaxmap.service.jobs;

import java.util.UUID;
import org.slf4j.MDC;

/** Puts a job's id on every line that this thread logs. */
public final class JobLog {
    private JobLog() {}

    public static void about(UUID job, Runnable work) {
        String outer = MDC.get("jobId");
        MDC.put("jobId", job.toString());
        try {
            work.run();
        } finally {
            if (outer == null) {
                MDC.remove("jobId");
            } else {
                MDC.put("jobId", outer);
            }
        }
    }
}
