package org.relaxmap.service.delivery;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.ExportOptions;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Plan;
import org.relaxmap.service.jobs.JobHook;
import org.relaxmap.service.jobs.JobState;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.ApiException;
import org.springframework.stereotype.Component;

/** Checks the deliveries that a job asks for, queues them as it ends, and shows them on it. */
@Component
record DeliveryHook(Receivers receivers, Outbox outbox) implements JobHook {
    @Override
    public void checkSubmission(Client client, Options options, Plan plan) {
        ExportOptions wanted = options.export();
        requireAllowed("destinations", wanted.destinations(), receivers.destinations(), client);
        requireAllowed("webhooks", wanted.webhooks(), receivers.webhooks(), client);
        if (wanted.destinations().isEmpty()) {
            return;
        }
        if (!new DicomIdentity(wanted.identity(plan.identity())).namesPatient()) {
            throw new BadInputException("The scan's header has no usable patient ID, and maps without one are never "
                    + "pushed. Set \"patient.id\", or leave out \"destinations\".");
        }
        if (plan.protocol().maps().isEmpty()) {
            throw new BadInputException(
                    "This scan gives no maps, so there is nothing to push. Leave out \"destinations\".");
        }
    }

    private static void requireAllowed(
            String option, List<String> names, Receivers.Directory<?> directory, Client client) {
        directory.refusal(names, client).ifPresent(why -> {
            throw new ApiException(400, "bad-options", "Option \"" + option + "\" " + why);
        });
    }

    @Override
    public void jobEnded(StoredJob job) {
        ExportOptions wanted = job.exportOptions();
        for (String name : wanted.destinations()) {
            reasonToSkip(job)
                    .ifPresentOrElse(
                            reason -> outbox.addSkipped(job.id(), Delivery.Kind.DESTINATION, name, reason),
                            () -> outbox.add(job.id(), Delivery.Kind.DESTINATION, name));
        }
        wanted.webhooks().forEach(name -> outbox.add(job.id(), Delivery.Kind.WEBHOOK, name));
    }

    private static Optional<String> reasonToSkip(StoredJob job) {
        if (job.state() != JobState.SUCCEEDED) {
            return Optional.of(
                    "The job has no maps to push: its state is " + job.state().id() + ".");
        }
        return switch (job.verdict().orElseThrow()) {
            case GOOD -> Optional.empty();
            case DOUBTFUL ->
                Optional.of("The maps were judged doubtful, so they wait for review. Read the job's findings, then"
                        + " send the job if the maps are fit.");
            case UNUSABLE ->
                Optional.of("The maps were judged unusable, so they were not pushed. The job's findings say why. If you"
                        + " want them in the archive all the same, send the job and confirm it.");
        };
    }

    @Override
    public Map<UUID, Map<String, Object>> describe(List<StoredJob> jobs) {
        // Most jobs have none, and their status is spared the query.
        List<UUID> owing = jobs.stream()
                .filter(job -> job.state().isFinal()
                        && (job.sentByHand() || job.exportOptions().asksForDelivery()))
                .map(StoredJob::id)
                .toList();
        Map<UUID, List<Delivery>> byJob =
                owing.isEmpty() ? Map.of() : outbox.of(owing).stream().collect(Collectors.groupingBy(Delivery::jobId));
        Map<UUID, Map<String, Object>> fields = new HashMap<>();
        for (StoredJob job : jobs) {
            List<Delivery> own = byJob.getOrDefault(job.id(), List.of());
            boolean failing = own.stream().anyMatch(Delivery::failing);
            boolean awaitsReview = job.state() == JobState.SUCCEEDED
                    && own.stream().anyMatch(delivery -> delivery.state() == Delivery.State.SKIPPED);
            fields.put(
                    job.id(),
                    new TreeMap<>(Map.of("deliveries", own, "deliveryFailing", failing, "awaitsReview", awaitsReview)));
        }
        return fields;
    }
}
