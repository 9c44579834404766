package org.relaxmap.service;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.TinyScan;

/** A Python client that is generated from openapi.yaml works with no edit. .ci/run installs the generator and its Python. */
class GeneratedClientIT {
    @TempDir
    Path folder;

    @Test
    void everyRouteCanBeCalled() {
        Path client = folder.resolve("client");
        OutsideTool.run("openapi-generator", "generate", "-g", "python", "-i", "openapi.yaml", "-o", client)
                .succeeded();
        ScanFiles scan = TinyScan.writeTo(folder);

        // Nothing listens at the archive's port, so there is a delivery to try again.
        try (TestService service = TestService.start(Map.of(
                "relaxmap.delivery.destinations.pacs.url",
                "http://127.0.0.1:" + OutsideTool.freePort() + "/dicom-web",
                "relaxmap.delivery.destinations.pacs.clients",
                "*"))) {
            ProcessBuilder walk = OutsideTool.command(
                    "client-python",
                    "src/test/client/walk.py",
                    service.address(),
                    service.admin().key(),
                    scan.kspace().getFirst(),
                    scan.b1());
            walk.environment().put("PYTHONPATH", client.toString());
            OutsideTool.run(walk).succeeded();
        }
    }
}
