package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.relaxmap.numerics.Shape;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;
import tools.jackson.databind.JsonNode;

/** Real scans for real workers, and the check of what comes back. */
final class Scans {
    private Scans() {}

    /** Takes some seconds, so that a process that is stopped at its first iteration is still computing. */
    static Form slow(Path folder) {
        return form(TinyScan.SIMULATION, folder);
    }

    static Form form(Simulation simulation, Path folder) {
        return new Form()
                .file(
                        "kspace",
                        TinyScan.write(simulation, folder, false).kspace().getFirst());
    }

    /** One fully sampled plane. */
    static byte[] smallest(Path folder) throws IOException {
        Scenario plane = Scenario.of(new Shape(16, 16, 16), 2).withPlanes(1).withUndersampling(null);
        return Files.readAllBytes(
                TinyScan.write(new Simulation(plane), folder, false).kspace().getFirst());
    }

    static Form quick(byte[] scan) {
        return new Form().file("kspace", "scan.h5", scan).options("{\"method\": \"lsq\"}");
    }

    /** Returns the job's path. The upload is given by its id or its path. */
    static String startFromUpload(Api client, String upload, String method) {
        String request = "{\"kspace\": [\"%s\"], \"options\": {\"method\": \"%s\"}}".formatted(id(upload), method);
        return client.postJson("/api/v1/jobs", request).expect(202).header("Location");
    }

    static String sha256(byte[] bytes) {
        return DigestUtils.sha256Hex(bytes);
    }

    /** Waits for success, checks every download against the job's word, and gives the checksums. */
    static Map<String, String> results(Api client, String job) {
        Map<String, String> sums = new TreeMap<>();
        for (JsonNode result : client.await(job, "succeeded").get("results")) {
            String sum =
                    sha256(client.get(result.get("href").asString()).expect(200).body());
            assertThat(sum).isEqualTo(result.get("sha256").asString());
            sums.put(result.get("name").asString(), sum);
        }
        return sums;
    }

    /** The checksums of what any run of the same job must give. */
    static Map<String, String> maps(Api client, String job) {
        Map<String, String> sums = results(client, job);
        assertThat(sums).containsKeys("T1map.nii.gz", "R2starmap.nii.gz", "PDmap.nii.gz", "report.json");
        // It holds the run's timings.
        sums.remove("report.json");
        return sums;
    }

    static String id(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }
}
