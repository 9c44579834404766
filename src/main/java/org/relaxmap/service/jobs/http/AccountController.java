package org.relaxmap.service.jobs.http;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.engine.Method;
import org.relaxmap.pipeline.Version;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.submit.Intake;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.security.Limits;
import org.relaxmap.service.security.StorageQuota;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
record AccountController(Jobs jobs, StorageQuota quota, Limits limits, Intake intake, PatientDetails patients) {
    record Account(
            String client,
            boolean admin,
            Usage usage,
            Allowance limits,
            String defaultMethod,
            List<String> methods,
            boolean keepsPatientDetails,
            String version) {}

    record Usage(long queuedJobs, long storedBytes) {}

    record Allowance(long requestsPerMinute, int queuedJobs, long storedBytes, long jobBytes) {}

    @GetMapping("/api/v1/me")
    Account me(Client client) {
        return new Account(
                client.name(),
                client.isAdmin(),
                new Usage(jobs.countQueued(client), quota.used(client)),
                new Allowance(
                        limits.requestsPerMinute(),
                        limits.queuedJobs(),
                        limits.storedBytes().toBytes(),
                        limits.jobBytes().toBytes()),
                intake.defaultMethod().id(),
                Arrays.stream(Method.values()).map(Method::id).toList(),
                patients.areKept(),
                Version.current());
    }
}
