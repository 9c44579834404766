package org.relaxmap.service.delivery;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Locale;
import org.relaxmap.service.platform.SqlGauges;
import org.springframework.stereotype.Component;

/** The gauges describe the whole installation, and the counter this process's attempts. */
@Component
class DeliveryMetrics {
    static final String DELIVERED = "delivered";
    static final String RETRYING = "retrying";
    static final String FAILED = "failed";

    private final MeterRegistry registry;

    DeliveryMetrics(MeterRegistry registry, SqlGauges gauges, Receivers receivers) {
        this.registry = registry;
        gauges.add(
                "relaxmap.deliveries.pending",
                "Deliveries that are queued, under way or waiting",
                "count(*) from delivery where state = 'PENDING'");
        gauges.add(
                "relaxmap.deliveries.failed",
                "Deliveries that wait for a retry by hand",
                "count(*) from delivery where state = 'FAILED'");
        gauges.add(
                "relaxmap.deliveries.awaiting.review",
                "Pushes that wait for someone to send them, since the maps were not judged good",
                "count(*) from delivery join job on job.id = job_id"
                        + " where delivery.state = 'SKIPPED' and job.state = 'SUCCEEDED'");
        gauges.add(
                "relaxmap.deliveries.oldest.age.seconds",
                "How long ago the oldest pending delivery was queued",
                "coalesce(extract(epoch from now() - min(queued_at)), 0) from delivery where state = 'PENDING'");
        // Present from the start, so that the first of each shows as an increase.
        for (String outcome : List.of(DELIVERED, RETRYING, FAILED)) {
            receivers
                    .destinations()
                    .byName()
                    .keySet()
                    .forEach(name -> attempts(Delivery.Kind.DESTINATION, name, outcome));
            receivers.webhooks().byName().keySet().forEach(name -> attempts(Delivery.Kind.WEBHOOK, name, outcome));
        }
    }

    void attempted(Delivery delivery, String outcome) {
        attempts(delivery.kind(), delivery.name(), outcome).increment();
    }

    /** A name is always one that the operator chose, never a client's own text. */
    private Counter attempts(Delivery.Kind kind, String name, String outcome) {
        return registry.counter(
                "relaxmap.delivery.attempts",
                "kind",
                kind.id(),
                "name",
                name.toLowerCase(Locale.ROOT),
                "outcome",
                outcome);
    }
}
