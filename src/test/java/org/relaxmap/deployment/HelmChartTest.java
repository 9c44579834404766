package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.LintResult;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.ContainerPort;
import io.fabric8.kubernetes.api.model.EnvVar;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResource;
import io.fabric8.kubernetes.api.model.PersistentVolumeClaim;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.api.model.ServiceAccount;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.api.model.VolumeMount;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.api.model.policy.v1.PodDisruptionBudget;
import java.beans.PropertyDescriptor;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.BeanWrapperImpl;
import tools.jackson.databind.JsonNode;

class HelmChartTest {
    private static final Manifests DEFAULTS = Manifests.render(chart -> chart);
    private static final Manifests EVERYTHING = Manifests.withEverything();

    static Stream<Manifests> variants() {
        return Stream.of(
                DEFAULTS,
                EVERYTHING,
                Manifests.render(chart -> chart.withName("a".repeat(53))
                        .set("storage.volume.accessMode", "ReadWriteOnce")
                        .set("storage.volume.takeOwnership", true)
                        .set("storage.volume.storageClass", "fast")));
    }

    /** The fields that Kubernetes does not know, which its API would drop or refuse. */
    private static Stream<String> unknownFields(Object value) {
        if (value instanceof Collection<?> items) {
            return items.stream().flatMap(HelmChartTest::unknownFields);
        }
        if (!(value instanceof KubernetesResource) || value instanceof GenericKubernetesResource) {
            return Stream.empty();
        }
        var bean = new BeanWrapperImpl(value);
        return Stream.of(bean.getPropertyDescriptors())
                .map(PropertyDescriptor::getName)
                .filter(bean::isReadableProperty)
                .flatMap(name -> name.equals("additionalProperties")
                        ? ((Map<?, ?>) bean.getPropertyValue(name))
                                .keySet().stream().map(String::valueOf)
                        : unknownFields(bean.getPropertyValue(name)));
    }

    private static PodSpec pod(Deployment deployment) {
        return deployment.getSpec().getTemplate().getSpec();
    }

    private static Map<String, EnvVar> environment(Manifests manifests, String role) {
        return pod(manifests.deployment(role)).getContainers().getFirst().getEnv().stream()
                .collect(Collectors.toMap(EnvVar::getName, variable -> variable));
    }

    private static List<String> rolesSelected(Manifests manifests, Map<String, String> selector) {
        return manifests.of(Deployment.class).stream()
                .filter(d -> d.getSpec()
                        .getTemplate()
                        .getMetadata()
                        .getLabels()
                        .entrySet()
                        .containsAll(selector.entrySet()))
                .map(d -> pod(d).getContainers().getFirst().getName())
                .toList();
    }

    @Test
    void passesStrictLint() {
        LintResult lint = new Helm(Manifests.CHART).lint().strict().call();
        assertThat(lint.isFailed()).as("%s", lint.getMessages()).isFalse();
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("variants")
    void everyKindAndFieldIsKnownAndEveryNameIsLegal(Manifests manifests) {
        assertThat(unknownFields(manifests.all())).isEmpty();
        assertThat(manifests.of(GenericKubernetesResource.class))
                .extracting(HasMetadata::getKind)
                .isSubsetOf("ServiceMonitor", "ScaledObject", "HTTPRoute");
        assertThat(manifests.all())
                .allSatisfy(item -> assertThat(item.getMetadata().getName()).matches("[a-z][-a-z0-9]{0,62}"))
                .extracting(item -> item.getKind() + "/" + item.getMetadata().getName())
                .doesNotHaveDuplicates();
    }

    @Test
    void aMisspeltFieldWouldBeNoticed() {
        Manifests misspelt = Manifests.render(chart -> chart.set("podSecurityContext.runAsUsr", 1));
        assertThat(unknownFields(misspelt.all())).containsOnly("runAsUsr");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("variants")
    void everySelectorFindsItsOwnPods(Manifests manifests) {
        for (String role : List.of("api", "worker")) {
            assertThat(List.of(
                            manifests.deployment(role).getSpec().getSelector(),
                            manifests
                                    .named(PodDisruptionBudget.class, role)
                                    .getSpec()
                                    .getSelector(),
                            manifests.named(NetworkPolicy.class, role).getSpec().getPodSelector()))
                    .allSatisfy(selector -> assertThat(rolesSelected(manifests, selector.getMatchLabels()))
                            .containsExactly(role));
        }
        assertThat(rolesSelected(
                        manifests,
                        manifests.named(Service.class, "-api").getSpec().getSelector()))
                .containsExactly("api");
        assertThat(rolesSelected(
                        manifests,
                        manifests.named(Service.class, "-metrics").getSpec().getSelector()))
                .containsExactlyInAnyOrder("api", "worker");
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("variants")
    void podsAreConfinedProbedAndGetSecretsOnlyByReference(Manifests manifests) {
        assertThat(manifests.of(Deployment.class)).hasSize(2).allSatisfy(deployment -> {
            PodSpec pod = pod(deployment);
            Container container = pod.getContainers().getFirst();
            assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
            assertThat(pod.getEnableServiceLinks()).isFalse();
            assertThat(container.getSecurityContext().getReadOnlyRootFilesystem())
                    .isTrue();
            assertThat(container.getSecurityContext().getCapabilities().getDrop())
                    .containsExactly("ALL");
            assertThat(container.getResources().getRequests().get("memory"))
                    .isNotNull()
                    .isEqualTo(container.getResources().getLimits().get("memory"));
            assertThat(container.getVolumeMounts().stream().map(VolumeMount::getName))
                    .containsExactlyElementsOf(
                            pod.getVolumes().stream().map(Volume::getName).toList());
            assertThat(Stream.of(
                                    container.getStartupProbe(),
                                    container.getLivenessProbe(),
                                    container.getReadinessProbe())
                            .map(probe -> probe.getHttpGet().getPort().getStrVal()))
                    .isSubsetOf(container.getPorts().stream()
                            .map(ContainerPort::getName)
                            .toList());
            assertThat(container.getEnv()).extracting(EnvVar::getName).doesNotHaveDuplicates();
            assertThat(container.getEnv())
                    .filteredOn(variable -> variable.getName().matches(".*(KEY|PASSWORD)"))
                    .isNotEmpty()
                    .allMatch(variable -> variable.getValue() == null
                            && variable.getValueFrom().getSecretKeyRef() != null);
        });
    }

    @Test
    void settingsArriveAsTheyWereWritten() {
        assertThat(pod(EVERYTHING.deployment("worker"))
                        .getContainers()
                        .getFirst()
                        .getEnv())
                .extracting(EnvVar::getName, EnvVar::getValue)
                .contains(
                        tuple("RELAXMAP_LIMITS_REQUESTS_PER_MINUTE", "12000000"),
                        tuple("RELAXMAP_LOG_FORMAT", "logstash"),
                        tuple("RELAXMAP_OIDC_AUDIENCE", "a: \"b\" #c"),
                        tuple("RELAXMAP_BEHIND_PROXY", "true"));
    }

    @Test
    void aClaimIsMadeOnlyWhenNeededAndOutlivesTheRelease() {
        PersistentVolumeClaim claim = DEFAULTS.named(PersistentVolumeClaim.class, "-files");
        assertThat(claim.getMetadata().getAnnotations()).containsEntry("helm.sh/resource-policy", "keep");
        assertThat(pod(DEFAULTS.deployment("api"))
                        .getVolumes()
                        .getLast()
                        .getPersistentVolumeClaim()
                        .getClaimName())
                .isEqualTo(claim.getMetadata().getName());
        assertThat(EVERYTHING.of(PersistentVolumeClaim.class)).isEmpty();
        assertThat(Manifests.render(chart -> chart.set("storage.volume.existingClaim", "mine"))
                        .of(PersistentVolumeClaim.class))
                .isEmpty();
    }

    @Test
    void theIngressAsksForTlsWithOrWithoutACertificate() {
        var bare =
                Manifests.render(chart -> chart.set("ingress.enabled", true).set("ingress.host", "maps.example.org"));
        assertThat(Stream.of(bare, EVERYTHING)
                        .flatMap(each -> each.named(Ingress.class, "relaxmap").getSpec().getTls().stream()))
                .extracting(tls -> tls.getHosts().getFirst(), tls -> tls.getSecretName())
                .containsExactly(tuple("maps.example.org", null), tuple("maps.example.org", "maps-tls"));
    }

    @Test
    void theIngressStreamsToTheApiAlone() {
        Ingress ingress = EVERYTHING.named(Ingress.class, "relaxmap");
        assertThat(ingress.getMetadata().getAnnotations())
                .containsEntry("nginx.ingress.kubernetes.io/proxy-body-size", "0")
                .containsEntry("nginx.ingress.kubernetes.io/proxy-request-buffering", "off")
                .containsEntry("nginx.ingress.kubernetes.io/proxy-buffering", "off");
        var backend = ingress.getSpec()
                .getRules()
                .getFirst()
                .getHttp()
                .getPaths()
                .getFirst()
                .getBackend()
                .getService();
        assertThat(EVERYTHING.named(Service.class, backend.getName()).getSpec().getPorts())
                .extracting(port -> port.getName(), port -> port.getTargetPort().getStrVal())
                .containsExactly(tuple(backend.getPort().getName(), "http"));
    }

    @Test
    void thePolicyOpensTheDatabaseAndTheBucketButNoWayIntoAWorker() {
        var policy = EVERYTHING.named(NetworkPolicy.class, "worker").getSpec();
        assertThat(policy.getEgress().stream().flatMap(rule -> rule.getPorts().stream()))
                .extracting(port -> port.getPort().getIntVal())
                .containsOnly(53, 6432, 9000, 443);
        assertThat(policy.getIngress().stream().flatMap(rule -> rule.getPorts().stream()))
                .extracting(port -> port.getPort().getStrVal())
                .containsExactly("management");
    }

    @ParameterizedTest
    @CsvSource({
        "https://minio.tenant.svc.cluster.local, tenant",
        "https://minio.tenant.svc:443/, tenant",
        "http://MinIO.Tenant, tenant",
        "http://minio, imaging",
        "https://minio.example.org,",
        "http://10.0.0.7:9000,"
    })
    void thePolicyReachesAStoreInTheClusterWhateverItsPodsPort(String endpoint, String namespace) {
        Manifests manifests = Manifests.render(chart -> chart.set("storage.type", "s3")
                .set("storage.s3.bucket", "scans")
                .set("storage.s3.endpoint", endpoint)
                .set("database.url", "jdbc:postgresql://pooler.databases.svc/relaxmap"));
        assertThat(manifests.named(NetworkPolicy.class, "worker").getSpec().getEgress().stream()
                        .filter(rule -> rule.getPorts().isEmpty())
                        .map(rule ->
                                rule.getTo().getFirst().getNamespaceSelector().getMatchLabels())
                        .map(labels -> labels.get("kubernetes.io/metadata.name")))
                .containsExactlyElementsOf(namespace == null ? List.of("databases") : List.of("databases", namespace));
    }

    @Test
    void theRouteCanDoWithoutTheTimeoutThatSomeGatewaysReject() {
        Manifests manifests = Manifests.render(chart -> chart.set("httpRoute.enabled", true)
                .set("httpRoute.parentRefs[0].name", "public")
                .set("httpRoute.requestTimeout", ""));

        assertThat(manifests.customSpec("HTTPRoute").requiredAt("/rules/0").propertyNames())
                .containsExactlyInAnyOrder("matches", "backendRefs");
    }

    @Test
    void theRouteLeadsToTheApiWithoutATimeLimit() {
        Manifests manifests = Manifests.render(
                chart -> chart.set("httpRoute.enabled", true).set("httpRoute.parentRefs[0].name", "public"));
        JsonNode route = manifests.customSpec("HTTPRoute");
        Service api = manifests.named(Service.class, "-api");
        assertThat(route.requiredAt("/parentRefs/0/name").asString()).isEqualTo("public");
        assertThat(route.requiredAt("/rules/0/timeouts/request").asString()).isEqualTo("0s");
        assertThat(route.requiredAt("/rules/0/backendRefs/0/name").asString())
                .isEqualTo(api.getMetadata().getName());
        assertThat(route.requiredAt("/rules/0/backendRefs/0/port").asInt())
                .isEqualTo(api.getSpec().getPorts().getFirst().getPort());
        assertThat(environment(manifests, "api").get("RELAXMAP_BEHIND_PROXY").getValue())
                .isEqualTo("true");
        assertThat(environment(DEFAULTS, "api").get("RELAXMAP_BEHIND_PROXY").getValue())
                .isEqualTo("false");
    }

    @Test
    void aBucketCanTrustTheServiceAccountInPlaceOfKeys() {
        Manifests manifests = Manifests.render(chart -> chart.set("storage.type", "s3")
                .set("storage.s3.bucket", "scans")
                .set("storage.s3.existingSecret", "")
                .set("serviceAccount.create", true));
        String account =
                manifests.named(ServiceAccount.class, "relaxmap").getMetadata().getName();
        for (String role : List.of("api", "worker")) {
            assertThat(pod(manifests.deployment(role)).getServiceAccountName()).isEqualTo(account);
            assertThat(environment(manifests, role))
                    .containsKey("RELAXMAP_STORAGE_S3_BUCKET")
                    .doesNotContainKeys("RELAXMAP_STORAGE_S3_ACCESS_KEY", "RELAXMAP_STORAGE_S3_SECRET_KEY");
            assertThat(environment(EVERYTHING, role)).containsKey("RELAXMAP_STORAGE_S3_SECRET_KEY");
            assertThat(pod(DEFAULTS.deployment(role)).getServiceAccountName()).isNull();
        }
    }

    @ParameterizedTest
    @CsvSource({"20Gi, 19327352832", "1.5T, 1350000000000", "500Mi, 471859200"})
    void theServiceKeepsWithinItsScratchVolume(String size, String bytes) {
        Manifests manifests = Manifests.render(chart -> chart.set("worker.scratchSize", size));
        assertThat(environment(manifests, "worker")
                        .get("RELAXMAP_STORAGE_SCRATCH_LIMIT")
                        .getValue())
                .isEqualTo(bytes);
    }

    @Test
    void aBusyWorkerIsGivenTheTimeToFinish() {
        assertThat(environment(DEFAULTS, "worker").get("RELAXMAP_WORKER_DRAIN").getValue())
                .isEqualTo("900s");
        assertThat(pod(DEFAULTS.deployment("worker")).getTerminationGracePeriodSeconds())
                .isEqualTo(960);
        assertThat(pod(DEFAULTS.deployment("api")).getTerminationGracePeriodSeconds())
                .isEqualTo(60);
    }

    @Test
    void aShareThatRootOwnsIsHandedOverOnlyOnRequest() {
        assertThat(pod(DEFAULTS.deployment("api")).getInitContainers()).isEmpty();
        Manifests manifests = Manifests.render(chart ->
                chart.set("storage.volume.takeOwnership", true).set("podSecurityContext.runAsUser", 1000660000));
        Container first = pod(manifests.deployment("api")).getInitContainers().getFirst();
        assertThat(first.getCommand())
                .contains("--owner=1000660000", "--group=10001")
                .endsWith(environment(manifests, "api")
                        .get("RELAXMAP_STORAGE_FOLDER")
                        .getValue());
        assertThat(first.getVolumeMounts())
                .containsExactly(pod(manifests.deployment("api"))
                        .getContainers()
                        .getFirst()
                        .getVolumeMounts()
                        .getLast());
    }

    @Test
    void theMonitorAndTheScalerPointAtWhatTheChartMakes() {
        Service metrics = EVERYTHING.named(Service.class, "-metrics");
        JsonNode monitor = EVERYTHING.customSpec("ServiceMonitor");
        assertThat(monitor.requiredAt("/selector/matchLabels").properties())
                .isNotEmpty()
                .allSatisfy(label -> assertThat(metrics.getMetadata().getLabels())
                        .containsEntry(label.getKey(), label.getValue().asString()));
        assertThat(monitor.requiredAt("/endpoints/0/port").asString())
                .isEqualTo(metrics.getSpec().getPorts().getFirst().getName());

        JsonNode scaler = EVERYTHING.customSpec("ScaledObject");
        Deployment worker = EVERYTHING.deployment("worker");
        assertThat(scaler.requiredAt("/scaleTargetRef/name").asString())
                .isEqualTo(worker.getMetadata().getName());
        assertThat(scaler.requiredAt("/triggers/0/metadata").values()).allMatch(JsonNode::isString);
        assertThat(scaler.requiredAt("/triggers/0/metadata/query").asString())
                .contains("{namespace=\"imaging\",service=\""
                        + metrics.getMetadata().getName() + "\"}");
        assertThat(worker.getSpec().getReplicas())
                .as("an upgrade must not undo the scaler")
                .isNull();
    }

    @ParameterizedTest
    @CsvSource({
        "worker.replica, 2, replica",
        "storage.type, nfs, type",
        "storage.type, s3, bucket",
        "ingress.enabled, true, host",
        "httpRoute.enabled, true, parentRefs",
        "keda.enabled, true, prometheusAddress",
        "database.url, postgres://db/relaxmap, url",
        "database.password, inline, password",
        "worker.resources.limits.memory, 10m, memory"
    })
    void theSchemaRefusesAMistakeByName(String key, String value, String named) {
        assertThatThrownBy(() -> Manifests.render(chart -> chart.set(key, value)))
                .hasMessageContaining("schema")
                .hasMessageContaining(named);
    }
}
