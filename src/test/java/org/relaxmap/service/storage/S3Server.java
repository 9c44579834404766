package org.relaxmap.service.storage;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;
import org.relaxmap.OutsideTool;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;

/** An object store on loopback, in a process of its own, with one empty bucket. */
public final class S3Server implements AutoCloseable {

    public static final String BUCKET = "scans";
    public static final String ACCESS_KEY = "test-access";
    public static final String SECRET_KEY = "test-secret";

    private final Path folder;
    private final int port;
    private final Process process;
    private boolean hasNarrowUser;

    /** s3proxy, which Maven fetches. */
    public S3Server(Path folder) throws IOException {
        this(folder, OutsideTool.freePort(), S3Server::s3proxy);
    }

    /** A real MinIO. It and its client, mc, must be on the PATH. */
    public static S3Server minio(Path folder) throws IOException {
        return new S3Server(folder, OutsideTool.freePort(), (home, endpoint) -> {
            ProcessBuilder minio = OutsideTool.command(
                    "minio",
                    "server",
                    "--address",
                    endpoint.getAuthority(),
                    "--certs-dir",
                    home.resolve("certs"),
                    home.resolve("objects"));
            minio.environment()
                    .putAll(Map.of(
                            "MINIO_ROOT_USER", ACCESS_KEY,
                            "MINIO_ROOT_PASSWORD", SECRET_KEY,
                            "MINIO_UPDATE", "off",
                            "MINIO_BROWSER", "off",
                            // Lets it use the system's disk.
                            "MINIO_CI_CD", "on"));
            return minio;
        });
    }

    private interface Program {
        ProcessBuilder command(Path folder, URI endpoint) throws IOException;
    }

    private S3Server(Path folder, int port, Program program) throws IOException {
        this.folder = folder;
        this.port = port;
        Path log = folder.resolve("s3.log");
        process = program.command(folder, URI.create(endpoint()))
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        try (S3Client s3 = settings("").client()) {
            await().atMost(Duration.ofMinutes(2))
                    .ignoreExceptionsInstanceOf(SdkException.class)
                    .until(() -> !process.isAlive()
                            || (listens() && s3.listBuckets().buckets().isEmpty()));
            s3.createBucket(r -> r.bucket(BUCKET));
        } catch (RuntimeException e) {
            close();
            throw new IOException("The object store did not start:\n" + Files.readString(log), e);
        }
    }

    /** Runs MinIO's client, which knows this server as "minio". */
    void administer(Object... words) {
        ProcessBuilder mc = OutsideTool.command(
                Stream.concat(Stream.of("mc", "--config-dir", folder.resolve("mc")), Stream.of(words))
                        .toArray());
        mc.environment().put("MC_HOST_minio", "http://%s:%s@127.0.0.1:%d".formatted(ACCESS_KEY, SECRET_KEY, port));
        OutsideTool.run(mc).succeeded();
    }

    /** Makes a user of MinIO, or changes its rights, so that it may do all but one thing. Returns its access key. */
    String userWithout(String action) throws IOException {
        Path policy = Files.writeString(folder.resolve("policy.json"), """
                {"Version": "2012-10-17", "Statement": [
                  {"Effect": "Allow", "Action": ["s3:*"], "Resource": ["arn:aws:s3:::*"]},
                  {"Effect": "Deny", "Action": ["%s"], "Resource": ["arn:aws:s3:::*"]}]}""".formatted(action));
        administer("admin", "policy", "create", "minio", "narrow", policy);
        if (!hasNarrowUser) {
            administer("admin", "user", "add", "minio", "narrow", SECRET_KEY);
            administer("admin", "policy", "attach", "minio", "narrow", "--user", "narrow");
            hasNarrowUser = true;
        }
        return "narrow";
    }

    private static ProcessBuilder s3proxy(Path folder, URI endpoint) throws IOException {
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
                        endpoint, ACCESS_KEY, SECRET_KEY, objects.toString().replace('\\', '/')));
        return new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:+UseSerialGC",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                "-Djava.io.tmpdir=" + folder,
                "-jar",
                "target/tools/s3proxy.jar",
                "--properties",
                settings.toString());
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
        return new S3Settings(BUCKET, endpoint(), "us-east-1", prefix, ACCESS_KEY, SECRET_KEY, false);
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

    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
