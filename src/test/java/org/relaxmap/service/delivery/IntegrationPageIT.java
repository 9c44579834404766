package org.relaxmap.service.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.dicom.SampleMaps.PATIENT;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.dicom.DicomFile;
import org.relaxmap.pipeline.PatientScan;
import org.relaxmap.service.Api;
import org.relaxmap.service.TestService;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs every shell example of docs/integration.md as it stands. */
class IntegrationPageIT {
    @TempDir
    Path folder;

    @AutoClose
    private final RecordingServer pacs = new RecordingServer();

    @AutoClose
    private final RecordingServer ris = new RecordingServer();

    private static List<String> blocks(String language) throws IOException {
        return Pattern.compile("(?ms)^```" + language + "\n(.*?)^```")
                .matcher(Files.readString(Path.of("docs/integration.md")))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    private String run(String script, Map<String, String> variables) {
        ProcessBuilder shell =
                OutsideTool.command("bash", "-euo", "pipefail", "-c", script).directory(folder.toFile());
        shell.environment().putAll(variables);
        return OutsideTool.run(shell).succeeded();
    }

    @Test
    void theExamplesDoWhatThePageSays() throws IOException {
        List<String> examples = blocks("sh");
        PatientScan.write(folder.resolve("scan.h5"), PATIENT);
        PatientScan.writeB1(folder);
        // The first attempt fails, so that the example of a retry has work to do.
        pacs.answer(exchange -> RecordingServer.reply(exchange, pacs.requests.size() == 1 ? 403 : 200, ""));
        try (TestService service = TestService.start(Map.of(
                "relaxmap.delivery.destinations.pacs.url",
                        pacs.url("/dicom-web").toString(),
                "relaxmap.delivery.webhooks.ris.url", ris.url("/").toString(),
                "relaxmap.delivery.webhooks.ris.secret", WebhookTest.SECRET))) {
            Api api = service.admin();
            run(
                    String.join("", examples.subList(0, examples.size() - 1)),
                    Map.of("RELAXMAP", api.address().toString(), "KEY", api.key()));

            JsonNode job = JsonMapper.shared().readTree(folder.resolve("job.json"));
            assertThat(job.get("deliveries").findValuesAsString("state")).containsExactly("failed", "delivered");
            assertThat(api.get("/api/v1/audit").json().findValuesAsString("action"))
                    .contains("delivery.retry", "delivery.request");
            api.await(
                    "/api/v1/jobs/" + job.get("id").asString(),
                    json -> json.at("/deliveries/0/state").asString().equals("delivered"));
        }
        assertThat(new DicomFile(PatientScan.unzip(folder.resolve("dicom.zip")).get("T1map/0001.dcm"))
                        .text("STUDY_DESCRIPTION"))
                .isEqualTo("Relaxometry");
        assertThat(PatientScan.unzip(folder.resolve("parametric.zip"))).hasSize(5);
        assertThat(folder.resolve("derivatives/relaxmap/sub-07/anat/sub-07_T1map.nii.gz"))
                .exists();
        checkSignatureExample(examples.getLast(), ris.requests.getFirst());
    }

    private void checkSignatureExample(String script, RecordingServer.Request call) throws IOException {
        Map<String, String> variables = new HashMap<>(Map.of("SECRET", WebhookTest.SECRET));
        for (String header : List.of("ID", "TIMESTAMP", "SIGNATURE")) {
            variables.put(header, call.headers().getFirst("webhook-" + header));
        }
        Files.writeString(folder.resolve("body.json"), call.body());
        assertThat(run(script, variables)).isEqualTo("genuine\n");
        Files.writeString(folder.resolve("body.json"), call.body().replace("succeeded", "failed"));
        assertThat(run(script, variables)).isEqualTo("forged\n");
    }
}
