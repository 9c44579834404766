package org.relaxmap.service.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.pipeline.Progress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import tools.jackson.databind.json.JsonMapper;

/** Server-sent events of a job. They come from the database, so any API process can serve or resume any job's. */
@Component
class EventStreams {
    private static final Logger LOG = LoggerFactory.getLogger(EventStreams.class);
    private static final Duration POLL = Duration.ofMillis(250);
    /** Also how soon a client that has gone is noticed. */
    private static final int POLLS_PER_KEEP_ALIVE = 40;

    private final Jobs jobs;
    private final JobViews views;
    private final History history;
    private final JsonMapper json;
    private volatile boolean stopping;

    private record Status(JobState state, @Nullable Long queuePosition, int attempts, Progress progress) {}

    EventStreams(Jobs jobs, JobViews views, History history, JsonMapper json) {
        this.jobs = jobs;
        this.views = views;
        this.history = history;
        this.json = json;
    }

    SseEmitter open(UUID job, long lastEventId) {
        var stream = new SseEmitter(0L);
        Thread.ofVirtual().name("events").start(() -> {
            try {
                follow(job, lastEventId, stream);
            } catch (IOException | InterruptedException | RuntimeException e) {
                // The client has gone, or the database has. With no end event, a client knows to reconnect.
                LOG.debug("An event stream broke off: {}", e.toString());
            } finally {
                stream.complete();
            }
        });
        return stream;
    }

    private void follow(UUID id, long lastEventId, SseEmitter stream) throws IOException, InterruptedException {
        long sent = lastEventId;
        Status shown = null;
        for (int polls = 1; !stopping; polls++) {
            // Read before the history, so that a final state is never sent ahead of the last iterations.
            Optional<JobView> found = jobs.find(id).map(views::of);
            if (found.isEmpty()) {
                return;
            }
            JobView job = found.get();
            var status = new Status(job.state(), job.queuePosition(), job.attempts(), job.progress());
            if (!status.equals(shown)) {
                for (History.Entry entry : history.after(id, sent)) {
                    sent = entry.id();
                    stream.send(event("iteration", entry.json()).id(Long.toString(sent)));
                }
                stream.send(event("progress", json.writeValueAsString(status)));
                shown = status;
            } else if (polls % POLLS_PER_KEEP_ALIVE == 0) {
                stream.send(SseEmitter.event().comment("keep-alive"));
            }
            if (job.state().isFinal()) {
                stream.send(event("end", json.writeValueAsString(job)));
                return;
            }
            Thread.sleep(POLL);
        }
    }

    private static SseEmitter.SseEventBuilder event(String name, String data) {
        return SseEmitter.event().name(name).data(data.getBytes(UTF_8));
    }

    /** Open streams would otherwise hold up an orderly shutdown. */
    @EventListener(ContextClosedEvent.class)
    void stop() {
        stopping = true;
    }
}
