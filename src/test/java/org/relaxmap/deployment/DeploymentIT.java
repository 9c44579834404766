package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import com.marcnuri.helm.TemplateCommand;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Probe;
import io.fabric8.kubernetes.api.model.Volume;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.service.Api;
import org.relaxmap.service.storage.S3Server;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs a job through both roles, started with the command, environment and mounts that each deployment gives them. */
class DeploymentIT {
    private static final List<String> ROLES = List.of("api", "worker");
    private static final Map<String, String> SECRETS = Map.of(
            "relaxmap/api-key", Site.ADMIN_KEY,
            "relaxmap/database-password", Database.PASSWORD,
            "relaxmap/s3-access-key", S3Server.ACCESS_KEY,
            "relaxmap/s3-secret-key", S3Server.SECRET_KEY);

    private final Image image;
    private final Map<String, Node> nodes = new HashMap<>();

    @TempDir
    Path folder;

    DeploymentIT() throws IOException {
        image = new Image();
    }

    @Test
    void theChartWithAVolume() throws IOException {
        try (Site site = new Site(folder)) {
            runChart(site, chart -> chart);
            assertThat(folder.resolve("site-relaxmap-files/files/jobs")).isNotEmptyDirectory();
        }
    }

    @Test
    void theChartWithS3() throws IOException {
        try (S3Server s3 = new S3Server(folder);
                Site site = new Site(folder)) {
            runChart(
                    site,
                    chart -> chart.set("storage.type", "s3")
                            .set("storage.s3.bucket", S3Server.BUCKET)
                            .set("storage.s3.endpoint", s3.endpoint())
                            .set("ingress.enabled", true)
                            .set("ingress.host", "localhost"));
            assertThat(folder.resolve("objects/scans/jobs")).isNotEmptyDirectory();
        }
    }

    /** Addresses are given as chart values, so what Helm renders is run unchanged. */
    private void runChart(Site site, UnaryOperator<TemplateCommand> values) throws IOException {
        Map<String, Object> addresses =
                new HashMap<>(Map.of("database.url", site.database().url()));
        Iterator<Integer> ports =
                Stream.generate(OutsideTool::freePort).distinct().iterator();
        for (String port :
                List.of("api.ports.http", "api.ports.management", "worker.ports.http", "worker.ports.management")) {
            addresses.put(port, ports.next());
        }
        Manifests manifests = Manifests.render(chart -> {
            addresses.forEach(chart::set);
            return values.apply(chart);
        });
        for (String role : ROLES) {
            nodes.put(
                    role,
                    startPod(
                            site,
                            manifests.deployment(role).getSpec().getTemplate().getSpec()));
        }
        runAJob();

        String scalerQuery =
                Manifests.withEverything().customSpec("ScaledObject").toString();
        for (String role : ROLES) {
            Container container = manifests
                    .deployment(role)
                    .getSpec()
                    .getTemplate()
                    .getSpec()
                    .getContainers()
                    .getFirst();
            for (Probe probe :
                    List.of(container.getStartupProbe(), container.getLivenessProbe(), container.getReadinessProbe())) {
                at(container, probe.getHttpGet().getPort().getStrVal())
                        .get(probe.getHttpGet().getPath())
                        .expect(200);
            }
            assertThat(at(container, "management")
                            .get("/actuator/prometheus")
                            .expect(200)
                            .text())
                    .contains(Pattern.compile("relaxmap_\\w+\\b")
                            .matcher(scalerQuery)
                            .results()
                            .map(MatchResult::group)
                            .map(name -> "\n" + name + " 0")
                            .toList());
            assertThat(at(container, "http")
                            .sendUnchecked("GET", "/actuator/prometheus", new byte[0])
                            .status())
                    .as("the Ingress must not reach the metrics")
                    .isEqualTo(404);
        }
    }

    private Node startPod(Site site, PodSpec pod) throws IOException {
        Container container = pod.getContainers().getFirst();
        assertThat(container.getCommand()).isEmpty();
        assertThat(pod.getSecurityContext().getRunAsUser() + ":"
                        + pod.getSecurityContext().getRunAsGroup())
                .isEqualTo(image.user());
        Map<String, String> environment = new HashMap<>();
        for (EnvVar variable : container.getEnv()) {
            var secret = variable.getValueFrom() == null
                    ? null
                    : variable.getValueFrom().getSecretKeyRef();
            environment.put(
                    variable.getName(),
                    secret == null ? variable.getValue() : SECRETS.get(secret.getName() + "/" + secret.getKey()));
        }
        Map<String, Path> volumes = new HashMap<>();
        for (Volume volume : pod.getVolumes()) {
            String name = volume.getEmptyDir() == null
                    ? volume.getPersistentVolumeClaim().getClaimName()
                    : container.getName() + "-" + volume.getName();
            volumes.put(volume.getName(), image.volume(folder.resolve(name)));
        }
        Map<String, Path> mounts = new HashMap<>();
        container.getVolumeMounts().forEach(mount -> mounts.put(mount.getMountPath(), volumes.get(mount.getName())));
        return image.run(site, container.getArgs(), environment, mounts);
    }

    private static Api at(Container container, String portName) {
        int port = container.getPorts().stream()
                .filter(candidate -> candidate.getName().equals(portName))
                .mapToInt(ContainerPort::getContainerPort)
                .findFirst()
                .orElseThrow();
        return new Api(URI.create("http://127.0.0.1:" + port), "nobody", null);
    }

    /** Containers here share one network, so two things are changed: the database's address, and the port 8080. */
    @Test
    void theComposeFile() throws IOException {
        try (Site site = new Site(folder)) {
            String text = Files.readString(Path.of("docker-compose.yml"))
                    .replaceAll("\\$\\{RELAXMAP_API_KEY:\\?[^}]*}", Site.ADMIN_KEY)
                    .replaceAll("\\$\\{RELAXMAP_DATABASE_PASSWORD:\\?[^}]*}", Database.PASSWORD)
                    .replace("//postgres:5432/", "//" + site.database().address() + "/");
            JsonNode services = JsonMapper.shared()
                    .valueToTree(new Yaml().<Map<String, ?>>load(text).get("services"));
            assertThat(strings(services.at("/postgres/environment")))
                    .containsExactly("relaxmap", Database.USER, Database.PASSWORD);
            for (String role : ROLES) {
                nodes.put(role, startService(site, role, services.get(role)));
            }
            runAJob();

            for (String role : ROLES) {
                assertThat(isHealthy(role, services.get(role))).isTrue();
            }
            site.database().crash();
            assertThat(isHealthy("api", services.get("api"))).isFalse();
        }
    }

    private Node startService(Site site, String role, JsonNode service) throws IOException {
        Map<String, String> environment = new HashMap<>(Map.of("RELAXMAP_PORT", "0"));
        service.get("environment").forEachEntry((name, value) -> environment.put(name, value.asString()));
        Map<String, Path> mounts = new HashMap<>();
        for (String volume : strings(service.get("volumes"))) {
            String[] nameAndPath = volume.split(":", 2);
            mounts.put(nameAndPath[1], image.volume(folder.resolve(nameAndPath[0])));
        }
        for (String path : strings(service.get("tmpfs"))) {
            mounts.put(path, image.volume(folder.resolve(role + path)));
        }
        return image.run(site, strings(service.get("command")), environment, mounts);
    }

    private boolean isHealthy(String role, JsonNode service) throws IOException {
        List<String> check = new ArrayList<>(strings(service.at("/healthcheck/test")));
        assertThat(check.removeFirst()).isEqualTo("CMD");
        check.replaceAll(
                word -> word.replace("/8080", "/" + nodes.get(role).address().getPort()));
        return new ProcessBuilder(check).start().onExit().join().exitValue() == 0;
    }

    private static List<String> strings(JsonNode values) {
        return values.valueStream().map(JsonNode::asString).toList();
    }

    private void runAJob() throws IOException {
        nodes.values().forEach(Node::ready);
        Api admin = Site.admin(nodes.get("api"));
        String job = admin.start(Scans.quick(Scans.smallest(folder)));
        Scans.maps(admin, job);

        assertThat(admin.get(job).json().get("warnings").toString()).doesNotContain("jdk.incubator.vector");
        assertThat(nodes.get("api").log()).doesNotContain("Attempt 1 started");
        assertThat(nodes.get("worker").log().lines().filter(line -> line.contains("Attempt 1 started")))
                .map(line -> JsonMapper.shared().readTree(line).path("jobId").asString())
                .containsExactly(Scans.id(job));
    }
}
