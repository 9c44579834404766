package org.relaxmap.deployment;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.client.utils.KubernetesSerialization;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What Helm makes of the chart. */
record Manifests(List<HasMetadata> all) {
    static final Path CHART = Path.of("helm/relaxmap");
    static final KubernetesSerialization YAML = new KubernetesSerialization();

    static Manifests render(UnaryOperator<TemplateCommand> values) {
        String text = values.apply(new Helm(CHART)
                        .template()
                        .withName("site")
                        .withNamespace("imaging")
                        .withKubeVersion("1.33.0"))
                .call();
        return new Manifests(YAML.<List<HasMetadata>>unmarshal(text));
    }

    static Manifests withEverything() {
        return render(
                chart -> chart.withValuesFile(Path.of("src/test/resources/org/relaxmap/deployment/everything.yaml")));
    }

    <T> List<T> of(Class<T> type) {
        return all.stream().filter(type::isInstance).map(type::cast).toList();
    }

    <T extends HasMetadata> T named(Class<T> type, String suffix) {
        return of(type).stream()
                .filter(item -> item.getMetadata().getName().endsWith(suffix))
                .findFirst()
                .orElseThrow();
    }

    Deployment deployment(String role) {
        return named(Deployment.class, "-" + role);
    }

    /** The spec of a custom resource, for which there is no class. */
    JsonNode customSpec(String kind) {
        HasMetadata resource = all.stream()
                .filter(item -> item.getKind().equals(kind))
                .findFirst()
                .orElseThrow();
        return JsonMapper.shared().readTree(YAML.asJson(resource)).required("spec");
    }
}
