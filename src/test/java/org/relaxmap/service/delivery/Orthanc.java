package org.relaxmap.service.delivery;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.relaxmap.OutsideTool;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Debian's Orthanc with DICOMweb, in a folder of its own. This version cannot choose the interface it listens on, so it
 * is told to serve no caller but one on loopback.
 */
final class Orthanc implements AutoCloseable {
    private final int httpPort = OutsideTool.freePort();
    private final int dicomPort = OutsideTool.freePort();
    private final Path folder;
    private Process process;

    Orthanc(Path folder) {
        this.folder = folder;
    }

    String dicomUrl() {
        return "dicom://ORTHANC@127.0.0.1:" + dicomPort;
    }

    String webUrl() {
        return "http://127.0.0.1:" + httpPort + "/dicom-web";
    }

    /** Starts with nothing stored.
     *
     * @param more further members of the configuration, each followed by a comma */
    void start(String more) throws IOException {
        Path configuration = Files.writeString(folder.resolve("orthanc.json"), """
                {%s
                  "StorageDirectory": "%s", "SyncStorageArea": false,
                  "Plugins": ["/usr/share/orthanc/plugins/libOrthancDicomWeb.so"], "DicomWeb": {"Enable": true},
                  "HttpPort": %d, "RemoteAccessAllowed": false,
                  "DicomPort": %d, "DicomAet": "ORTHANC", "DicomCheckCalledAet": true, "DicomCheckModalityHost": true,
                  "DicomAlwaysAllowEcho": false, "DicomAlwaysAllowStore": false,
                  "DicomModalities": {"relaxmap": ["RELAXMAP", "127.0.0.1", 1]}
                }""".formatted(
                        more, Files.createTempDirectory(folder, "storage"), httpPort, dicomPort));
        Path log = folder.resolve("orthanc.log");
        process = OutsideTool.command("/usr/sbin/Orthanc", configuration)
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        await().atMost(Duration.ofMinutes(1))
                .until(() -> !process.isAlive() || Files.readString(log).contains("Orthanc has started"));
        if (!process.isAlive()) {
            throw new AssertionError(Files.readString(log));
        }
    }

    JsonNode get(String path) {
        return JsonMapper.shared().readTree(bytes(path));
    }

    byte[] bytes(String path) {
        try (InputStream in =
                URI.create("http://127.0.0.1:" + httpPort + path).toURL().openStream()) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }
}
