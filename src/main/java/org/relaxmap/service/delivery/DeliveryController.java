package org.relaxmap.service.delivery;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.service.web.JsonBody;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
record DeliveryController(Jobs jobs, Outbox outbox, Audit audit, Sending sending, Receivers receivers) {
    record SendRequest(@Nullable List<String> destinations, boolean confirmUnusable) {}

    record Queued(List<Delivery> deliveries) {}

    record NamedDestination(String name, String kind) {}

    record ReceiverNames(List<NamedDestination> items, List<String> webhooks) {}

    @GetMapping("/api/v1/destinations")
    ReceiverNames destinations(Client client) {
        Receivers.Directory<DicomArchive> archives = receivers.destinations();
        return new ReceiverNames(
                archives.namesFor(client).stream()
                        .map(name -> new NamedDestination(
                                name,
                                archives.find(name).orElseThrow().transport().kind()))
                        .toList(),
                receivers.webhooks().namesFor(client));
    }

    @PostMapping("/api/v1/jobs/{id}/deliveries")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Queued send(Client client, @PathVariable UUID id, HttpServletRequest request) throws IOException {
        StoredJob job = jobs.owned(client, id);
        SendRequest body = JsonBody.read(request, SendRequest.class);
        List<String> names = Objects.requireNonNullElse(body.destinations(), List.<String>of()).stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
        if (names.isEmpty()) {
            throw ApiException.badRequest("Name at least one destination, as in {\"destinations\": [\"pacs\"]}."
                    + " GET /api/v1/destinations lists them.");
        }
        return new Queued(sending.send(job, names, body.confirmUnusable()));
    }

    @PostMapping("/api/v1/jobs/{id}/deliveries/{deliveryId}/retry")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Delivery retry(Client client, @PathVariable UUID id, @PathVariable UUID deliveryId) {
        Delivery delivery = find(jobs.owned(client, id).id(), deliveryId);
        if (delivery.state() == Delivery.State.DELIVERED || delivery.state() == Delivery.State.SKIPPED) {
            throw new ApiException(
                    409,
                    "nothing-to-retry",
                    "The delivery's state is " + delivery.state().id() + ". To push a succeeded job anew, POST the"
                            + " destination's name to its /deliveries.");
        }
        audit.record(client, "delivery.retry", id + "/" + delivery.name());
        outbox.restart(deliveryId);
        return find(id, deliveryId);
    }

    private Delivery find(UUID jobId, UUID deliveryId) {
        return outbox.of(List.of(jobId)).stream()
                .filter(delivery -> delivery.id().equals(deliveryId))
                .findFirst()
                .orElseThrow(() -> ApiException.notFound("delivery"));
    }
}
