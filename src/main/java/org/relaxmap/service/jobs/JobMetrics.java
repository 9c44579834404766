package org.relaxmap.service.jobs;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import org.relaxmap.mri.Verdict;
import org.relaxmap.service.platform.SqlGauges;
import org.springframework.stereotype.Component;

/** The gauges describe the whole installation, and are the same in every process. The rest count this process's work. */
@Component
class JobMetrics {
    private final MeterRegistry registry;

    JobMetrics(MeterRegistry registry, SqlGauges gauges) {
        this.registry = registry;
        gauges.add("relaxmap.queue.depth", "Jobs waiting", "count(*) from job where state = 'QUEUED'");
        gauges.add(
                "relaxmap.queue.oldest.age.seconds",
                "How long ago the oldest waiting job was submitted",
                "coalesce(extract(epoch from now() - min(created_at)), 0) from job where state = 'QUEUED'");
        gauges.add("relaxmap.jobs.running", "Jobs running", "count(*) from job where state = 'RUNNING'");
        // Present from the start, so that the first of each shows as an increase.
        Arrays.stream(JobState.values()).filter(JobState::isFinal).forEach(this::endings);
        Arrays.stream(Failure.values()).forEach(kind -> failures(kind.id()));
        Arrays.stream(Verdict.values()).forEach(this::verdicts);
        interruptions();
    }

    void ended(StoredJob job) {
        endings(job.state()).increment();
        job.verdict().ifPresent(verdict -> verdicts(verdict).increment());
        if (job.error() != null) {
            failures(job.error().name()).increment();
        }
    }

    void stagesTook(StoredJob job, Map<String, Double> seconds) {
        String method = job.options().method().id();
        seconds.forEach((stage, time) -> registry.timer("relaxmap.stage", "method", method, "stage", stage)
                .record(Duration.ofNanos(Math.round(time * 1e9))));
    }

    Counter interruptions() {
        return registry.counter("relaxmap.attempts.interrupted");
    }

    private Counter endings(JobState state) {
        return registry.counter("relaxmap.jobs.ended", "state", state.id());
    }

    private Counter verdicts(Verdict verdict) {
        return registry.counter("relaxmap.job.verdicts", "verdict", verdict.id());
    }

    private Counter failures(String type) {
        return registry.counter("relaxmap.job.failures", "type", type);
    }
}
