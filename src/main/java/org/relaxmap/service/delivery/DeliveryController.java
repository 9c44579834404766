package org.relaxmap.service.delivery;

import java.util.List;
import java.util.UUID;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.ApiException;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class DeliveryController {
    private final Jobs jobs;
    private final Outbox outbox;
    private final Audit audit;

    DeliveryController(Jobs jobs, Outbox outbox, Audit audit) {
        this.jobs = jobs;
        this.outbox = outbox;
        this.audit = audit;
    }

    @PostMapping("/api/v1/jobs/{id}/deliveries/{deliveryId}/retry")
    @ResponseStatus(HttpStatus.ACCEPTED)
    Delivery retry(Client client, @PathVariable UUID id, @PathVariable UUID deliveryId) {
        Delivery delivery = find(jobs.owned(client, id).id(), deliveryId);
        if (delivery.state() == Delivery.State.DELIVERED || delivery.state() == Delivery.State.SKIPPED) {
            throw new ApiException(
                    409,
                    "nothing-to-retry",
                    "The delivery's state is " + delivery.state().id() + ".");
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
