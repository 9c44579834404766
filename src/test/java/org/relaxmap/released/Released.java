package org.relaxmap.released;

import static org.assertj.core.api.Assertions.assertThat;

import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.swagger.v3.parser.core.models.ParseOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.relaxmap.cli.Main;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Inspection;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.TinyScan;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * What has been released, as the files in src/test/resources/released, and the same lists for today's code. The JSON
 * files there are the release's own answers for PipelineTest's scan. The folder 0.1.0 keeps a report of the oldest form.
 */
public final class Released {
    public static final Path FOLDER = Path.of("src/test/resources/released");

    private Released() {}

    /** At a release, adds to the lists, and writes the answers anew. */
    public static void main(String[] args) throws IOException {
        extend("http.txt", http());
        extend("options.txt", options());
        extend("flags.txt", flags());
        Path work = Files.createTempDirectory(Path.of("target"), "released");
        ScanFiles scan = TinyScan.write(TinyScan.SIMULATION, work, true);
        Inputs inputs = Inputs.of(scan.kspace(), scan.b1());
        Pipeline.run(inputs, Options.parse("{\"saveImages\": true}"), work.resolve("out"), 2, Listener.NONE);
        Files.copy(work.resolve("out/report.json"), FOLDER.resolve("report.json"), StandardCopyOption.REPLACE_EXISTING);
        JsonMapper.shared()
                .writerWithDefaultPrettyPrinter()
                .writeValue(FOLDER.resolve("inspection.json"), Inspection.of(inputs, Options.NONE));
    }

    private static void extend(String name, SortedSet<String> today) throws IOException {
        today.addAll(list(name));
        Files.write(FOLDER.resolve(name), today);
    }

    static List<String> list(String name) throws IOException {
        List<String> lines = Files.readAllLines(FOLDER.resolve(name));
        assertThat(lines).isNotEmpty();
        return lines;
    }

    public static JsonNode json(String name) {
        return JsonMapper.shared().readTree(FOLDER.resolve(name));
    }

    /** Fails unless {@code today} has every member, of the same type, that the release's answer has. */
    public static void assertKeepsMembersOf(String name, JsonNode today) {
        assertThat(members(json(name), ""))
                .as("members of the released %s that are gone", name)
                .isNotEmpty()
                .isSubsetOf(members(today, "").toList());
    }

    private static Stream<String> members(JsonNode node, String path) {
        // The names of stages and of a finding's figures are values, which differ from scan to scan.
        if (node.isObject() && !path.endsWith("stageSeconds") && !path.endsWith("figures")) {
            return node.propertyStream()
                    .flatMap(member -> Stream.concat(
                            Stream.of(path + "/" + member.getKey()),
                            members(member.getValue(), path + "/" + member.getKey())));
        }
        if (node.isArray()) {
            return node.valueStream()
                    .flatMap(item -> members(item, path + "[]"))
                    .distinct();
        }
        return node.isNull() ? Stream.of() : Stream.of(path + ": " + node.getNodeType());
    }

    /** Each command, each of its flags, and how many values that takes. */
    static SortedSet<String> flags() {
        SortedSet<String> lines = new TreeSet<>();
        new CommandLine(Main.class).getSubcommands().forEach((name, command) -> {
            lines.add(name);
            command.getCommandSpec()
                    .options()
                    .forEach(option -> Stream.of(option.names())
                            .forEach(flag -> lines.add(name + " " + flag + " " + option.arity())));
            command.getCommandSpec()
                    .positionalParameters()
                    .forEach(parameter -> lines.add(name + " arguments " + parameter.arity()));
        });
        return lines;
    }

    /** Each option's full name, and {@code name=value} for each of its choices. */
    public static SortedSet<String> options() {
        SortedSet<String> lines = new TreeSet<>();
        addMembers(lines, "", contract().getComponents().getSchemas().get("Options"));
        return lines;
    }

    /** Each route with its parameters, statuses, headers and members. The service's tests hold it to the contract. */
    static SortedSet<String> http() {
        SortedSet<String> lines = new TreeSet<>();
        contract()
                .getPaths()
                .forEach((path, item) -> item.readOperationsMap()
                        .forEach((method, operation) -> addRoute(lines, method + " " + path, operation)));
        return lines;
    }

    private static void addRoute(Set<String> lines, String route, Operation operation) {
        lines.add(route);
        Stream.ofNullable(operation.getParameters())
                .flatMap(List::stream)
                .forEach(parameter -> lines.add(route + " " + parameter.getIn() + " " + parameter.getName()));
        if (operation.getRequestBody() != null) {
            addBody(lines, route + " takes ", operation.getRequestBody().getContent());
        }
        operation.getResponses().forEach((status, response) -> {
            if (status.startsWith("2")) {
                lines.add(route + " " + status);
                Stream.ofNullable(response.getHeaders())
                        .flatMap(headers -> headers.keySet().stream())
                        .forEach(header -> lines.add(route + " " + status + " header " + header));
                addBody(lines, route + " " + status + " ", response.getContent());
            }
        });
    }

    private static void addBody(Set<String> lines, String prefix, Content content) {
        if (content != null) {
            content.forEach((type, media) -> {
                lines.add(prefix + type);
                addMembers(lines, prefix, media.getSchema());
            });
        }
    }

    private static void addMembers(Set<String> lines, String path, Schema<?> schema) {
        if (schema == null) {
            return;
        }
        Stream.ofNullable(schema.getEnum())
                .flatMap(List::stream)
                .filter(Objects::nonNull)
                .forEach(choice -> lines.add(path + "=" + choice));
        addMembers(lines, path, schema.getItems());
        Stream.of(schema.getAllOf(), schema.getOneOf(), schema.getAnyOf())
                .filter(Objects::nonNull)
                .flatMap(List::stream)
                .forEach(part -> addMembers(lines, path, part));
        if (schema.getProperties() != null) {
            schema.getProperties().forEach((name, member) -> {
                String full = path.isEmpty() || path.endsWith(" ") ? path + name : path + "." + name;
                lines.add(full);
                // Wherever the options appear, they have a list of their own.
                if (!name.equals("options")) {
                    addMembers(lines, full, member);
                }
            });
        }
    }

    private static OpenAPI contract() {
        var resolving = new ParseOptions();
        resolving.setResolve(true);
        resolving.setResolveFully(true);
        return new OpenAPIV3Parser().read("openapi.yaml", null, resolving);
    }
}
