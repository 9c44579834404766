package org.relaxmap.cli;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Progress;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.ResultFolder;
import org.relaxmap.simulation.ScanFiles;
import org.springframework.core.io.FileSystemResource;
import org.springframework.http.MediaType;
import org.springframework.http.client.SimpleClientHttpRequestFactory;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.web.client.RestClient;
import tools.jackson.databind.JsonNode;

/** Uses the service as any client would: over HTTP, through the public API. */
final class DemoClient {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(200);

    private final RestClient http;

    DemoClient(URI address, String key) {
        http = RestClient.builder()
                .requestFactory(new SimpleClientHttpRequestFactory())
                .baseUrl(address)
                .defaultHeaders(headers -> headers.setBearerAuth(key))
                .build();
    }

    /** Returns the job's id. */
    String submit(ScanFiles scan, Options options) {
        var form = new LinkedMultiValueMap<String, Object>();
        scan.kspace().forEach(file -> form.add("kspace", new FileSystemResource(file)));
        form.add("b1", new FileSystemResource(scan.b1()));
        form.add("options", options.toJson());
        return json(http.post()
                        .uri("/api/v1/jobs")
                        .contentType(MediaType.MULTIPART_FORM_DATA)
                        .body(form))
                .path("id")
                .asString();
    }

    /** Returns the job once it has succeeded. */
    JsonNode await(String id, Listener listener) throws InterruptedException {
        while (true) {
            JsonNode job = json(http.get().uri("/api/v1/jobs/{id}", id));
            JsonNode progress = job.path("progress");
            listener.progress(new Progress(
                    progress.path("stage").asString(),
                    progress.path("iteration").asInt(),
                    progress.path("fraction").asDouble(),
                    progress.path("etaSeconds").isNumber()
                            ? progress.path("etaSeconds").asDouble()
                            : null));
            switch (job.path("state").asString()) {
                case "succeeded" -> {
                    return job;
                }
                case "failed" ->
                    throw new IllegalStateException("The job failed: "
                            + job.path("error").path("detail").asString());
                case "cancelled" -> throw new IllegalStateException("The job was cancelled.");
                default -> Thread.sleep(POLL_INTERVAL);
            }
        }
    }

    void download(JsonNode job, Path folder) throws IOException {
        try (var results = new ResultFolder(folder)) {
            List<Report.WrittenFile> files = new ArrayList<>();
            for (JsonNode result : job.path("results")) {
                byte[] bytes = http.get()
                        .uri(result.path("href").asString())
                        .retrieve()
                        .body(byte[].class);
                files.add(results.add(result.path("name").asString(), out -> out.write(Objects.requireNonNull(bytes))));
            }
            results.publish(files);
        }
    }

    private static JsonNode json(RestClient.RequestHeadersSpec<?> request) {
        return Objects.requireNonNull(request.retrieve().body(JsonNode.class));
    }
}
