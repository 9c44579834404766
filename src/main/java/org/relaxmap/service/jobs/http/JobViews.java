package org.relaxmap.service.jobs.http;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.relaxmap.service.jobs.JobHook;
import org.relaxmap.service.jobs.JobQueue;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.web.Page;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/** Gathers what a job's row lacks, for a whole page at a time. */
@Component
class JobViews {
    private final JobQueue queue;
    private final PatientDetails patients;
    // Looked up late, because a hook may depend on this package's beans, and once, because the look-up is slow.
    private final SingletonSupplier<List<JobHook>> hooks;

    JobViews(JobQueue queue, PatientDetails patients, ObjectProvider<JobHook> hooks) {
        this.queue = queue;
        this.patients = patients;
        this.hooks = SingletonSupplier.of(() -> hooks.orderedStream().toList());
    }

    JobView of(StoredJob job) {
        return of(List.of(job)).getFirst();
    }

    Page<JobView> of(Page<StoredJob> page) {
        return page.withItems(of(page.items()));
    }

    List<JobView> of(List<StoredJob> jobs) {
        Map<UUID, Long> positions = queue.positions(jobs);
        var additions = hooks.obtain().stream().map(hook -> hook.describe(jobs)).toList();
        return jobs.stream()
                .map(job -> {
                    Map<String, Object> fields = new LinkedHashMap<>();
                    additions.forEach(byJob -> fields.putAll(byJob.getOrDefault(job.id(), Map.of())));
                    return JobView.of(job, patients.shown(job).orElse(null), positions.get(job.id()), fields);
                })
                .toList();
    }
}
