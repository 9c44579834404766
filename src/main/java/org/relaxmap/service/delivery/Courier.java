package org.relaxmap.service.delivery;

import static java.util.Objects.requireNonNull;

import com.github.kagkarlsson.scheduler.task.FailureHandler;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.service.delivery.Receivers.Directory;
import org.relaxmap.service.delivery.Receivers.Receiver;
import org.relaxmap.service.jobs.JobLog;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.jobs.StoredJob;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Makes the attempts that the outbox has queued. One that dies with its process is made again by another. */
@Configuration(proxyBeanMethods = false)
record Courier(
        Jobs jobs, Outbox outbox, Receivers receivers, Push push, DeliverySettings settings, DeliveryMetrics metrics) {
    private static final Logger LOG = LoggerFactory.getLogger(Courier.class);
    private static final Duration AFTER_DATABASE_FAILURE = Duration.ofSeconds(10);

    private interface Sender<T> {
        void send(T transport) throws DeliveryException, IOException;
    }

    @Bean
    Task<Void> deliveryTask() {
        return Tasks.oneTime(Outbox.ATTEMPT)
                .onFailure(new FailureHandler.OnFailureRetryLater<>(AFTER_DATABASE_FAILURE))
                .execute((task, _) -> outbox.due(task.getId())
                        .ifPresent(delivery -> jobs.find(delivery.jobId())
                                .ifPresent(job -> JobLog.about(job.id(), () -> attempt(job, delivery)))));
    }

    private void attempt(StoredJob job, Delivery delivery) {
        try {
            boolean sent = switch (delivery.kind()) {
                case DESTINATION ->
                    sendIfFree(receivers.destinations(), job, delivery, archive -> push.send(job, delivery, archive));
                case WEBHOOK ->
                    sendIfFree(
                            receivers.webhooks(),
                            job,
                            delivery,
                            webhook -> webhook.send("msg_" + delivery.id(), Instant.now(), message(job)));
            };
            if (sent) {
                metrics.attempted(delivery, DeliveryMetrics.DELIVERED);
                outbox.delivered(delivery);
                LOG.info("Delivered to {} {}", delivery.kind().id(), delivery.name());
            } else {
                outbox.postpone(
                        delivery,
                        Instant.now().plusMillis(ThreadLocalRandom.current().nextLong(500, 3000)));
            }
        } catch (DeliveryException e) {
            fail(delivery, e);
        }
    }

    /** Returns false if the receiver is busy with other deliveries. The settings may have changed since submission. */
    private static <T> boolean sendIfFree(Directory<T> directory, StoredJob job, Delivery delivery, Sender<T> sender)
            throws DeliveryException {
        Receiver<T> receiver = directory
                .find(delivery.name())
                .orElseThrow(() -> DeliveryException.temporary(
                        Step.PREPARATION, "The name is not configured in the process that made the attempt."));
        if (!receiver.admits(job.client())) {
            throw DeliveryException.permanent(Step.PREPARATION, "The job's client may no longer use this name.");
        }
        if (!receiver.slots().tryAcquire()) {
            return false;
        }
        try {
            sender.send(receiver.transport());
            return true;
        } catch (BadInputException e) {
            throw DeliveryException.permanent(Step.PREPARATION, String.valueOf(e.getMessage()));
        } catch (IOException | RuntimeException e) {
            LOG.warn("A delivery could not be prepared", e);
            throw DeliveryException.temporary(Step.PREPARATION, "The service's log has the cause.");
        } finally {
            receiver.slots().release();
        }
    }

    private void fail(Delivery delivery, DeliveryException failure) {
        Instant now = Instant.now();
        Duration tried = Duration.between(delivery.queuedAt(), now).abs();
        boolean again = failure.isTemporary() && tried.compareTo(settings.giveUpAfter()) < 0;
        metrics.attempted(delivery, again ? DeliveryMetrics.RETRYING : DeliveryMetrics.FAILED);
        outbox.failed(delivery, failure, again ? Optional.of(now.plus(settings.backOff(tried))) : Optional.empty());
        LOG.warn(
                "Delivery to {} {} {}: {}",
                delivery.kind().id(),
                delivery.name(),
                again ? "will be tried again" : "failed",
                failure.getMessage());
    }

    /** Only the job's id, state and verdict: its label, options, warnings and error may all name a patient. */
    private static String message(StoredJob job) {
        ObjectNode message = JsonMapper.shared()
                .createObjectNode()
                .put("type", "job." + job.state().id())
                .put("timestamp", requireNonNull(job.finishedAt()).toString());
        ObjectNode data = message.putObject("data")
                .put("id", job.id().toString())
                .put("state", job.state().id())
                .put("href", "/api/v1/jobs/" + job.id());
        job.verdict().ifPresent(verdict -> data.putObject("quality").put("verdict", verdict.id()));
        return message.toString();
    }
}
