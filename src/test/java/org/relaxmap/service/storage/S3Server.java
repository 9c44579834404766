package org.relaxmap.service.storage;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.relaxmap.OutsideTool;
import software.amazon.awssdk.services.s3.S3Client;

/** s3proxy on loopback, in a process of its own, with one empty bucket. */
public final class S3Server implements AutoCloseable {

    public static final String BUCKET = "scans";
    public static final String ACCESS_KEY = "test-access";
    public static final String SECRET_KEY = "test-secret";

    private final Process process;
    private final int port = OutsideTool.freePort();

    public S3Server(Path folder) throws IOException {
        Path objects = Files.createDirectories(folder.resolve("objects"));
        Path settings = Files.writeString(folder.resolve("s3proxy.properties"), """
                s3proxy.endpoint=%s
                s3proxy.authorization=aws-v4
                s3proxy.identity=%s
                s3proxy.credential=%s
                jclouds.provider=filesystem-nio2
                jclouds.identity=unused
                jclouds.credential=unused
                jclouds.filesystem.basedir=%s
                """.formatted(
                        endpoint(), ACCESS_KEY, SECRET_KEY, objects.toString().replace('\\', '/')));
        Path log = folder.resolve("s3proxy.log");
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData",
                        "-Djava.io.tmpdir=" + folder,
                        "-jar",
                        "target/tools/s3proxy.jar",
                        "--properties",
                        settings.toString())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try (S3Client s3 = settings("").client()) {
            await().atMost(Duration.ofMinutes(2)).until(() -> listens() || !process.isAlive());
            s3.createBucket(r -> r.bucket(BUCKET));
        } catch (RuntimeException e) {
            close();
            throw new IOException("s3proxy did not start:\n" + Files.readString(log), e);
        }
    }

    private boolean listens() {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            return socket.isConnected();
        } catch (IOException notYet) {
            return false;
        }
    }

    public String endpoint() {
        return "http://127.0.0.1:" + port;
    }

    S3Settings settings(String prefix) {
        return new S3Settings(BUCKET, endpoint(), "us-east-1", prefix, ACCESS_KEY, SECRET_KEY);
    }

    /** What points a service at this bucket. */
    public Map<String, String> environment() {
        return Map.of(
                "RELAXMAP_STORAGE_S3_BUCKET", BUCKET,
                "RELAXMAP_STORAGE_S3_ENDPOINT", endpoint(),
                "RELAXMAP_STORAGE_S3_REGION", "us-east-1",
                "RELAXMAP_STORAGE_S3_ACCESS_KEY", ACCESS_KEY,
                "RELAXMAP_STORAGE_S3_SECRET_KEY", SECRET_KEY);
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
