package org.relaxmap.deployment;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;

/**
 * Stands in for the image where none can be built. It reads the Dockerfile's last stage, and has bubblewrap run the jar
 * as that says: at its path, as its user, with its command and environment, on a root that cannot be written.
 */
final class Image {
    private static final String JAVA_HOME = "/opt/java/openjdk";

    private final List<String> instructions;

    Image() throws IOException {
        String file = Files.readString(Path.of("Dockerfile"));
        instructions = file.substring(file.lastIndexOf("\nFROM ")).lines().toList();
    }

    private List<String> all(String instruction) {
        return instructions.stream()
                .filter(line -> line.startsWith(instruction + " "))
                .map(line -> line.substring(instruction.length() + 1))
                .toList();
    }

    private String only(String instruction) {
        assertThat(all(instruction)).as(instruction).hasSize(1);
        return all(instruction).getFirst();
    }

    /** As user:group. */
    String user() {
        return only("USER");
    }

    /** The entry point, followed by the arguments. */
    List<String> command(List<String> arguments) {
        List<String> words =
                new ArrayList<>(List.of(JsonMapper.shared().readValue(only("ENTRYPOINT"), String[].class)));
        words.addAll(arguments);
        return words;
    }

    /** What a volume that is mounted for this user looks like. */
    Path volume(Path folder) throws IOException {
        return Files.setAttribute(
                Files.createDirectories(folder), "unix:uid", Integer.valueOf(user().split(":", 2)[0]));
    }

    /** @param mounts the only places that it may write to, by their path inside */
    Node run(Site site, List<String> arguments, Map<String, String> environment, Map<String, Path> mounts)
            throws IOException {
        String jar = only("COPY").replaceFirst("--from=build /build/target/relaxmap.jar ", "");
        List<String> command = new ArrayList<>(List.of("bwrap", "--proc", "/proc", "--dev", "/dev"));
        for (String system : List.of("/usr", "/bin", "/lib", "/lib64", "/etc", "/sys")) {
            command.addAll(List.of("--ro-bind-try", system, system));
        }
        for (String folder :
                List.of("/opt", "/opt/java", Path.of(jar).getParent().toString(), only("WORKDIR"))) {
            command.addAll(List.of("--dir", folder));
        }
        command.addAll(List.of("--ro-bind", System.getProperty("java.home"), JAVA_HOME));
        command.addAll(List.of("--ro-bind", Node.JAR.toString(), jar));
        mounts.forEach((inside, outside) -> command.addAll(List.of("--bind", outside.toString(), inside)));
        command.addAll(List.of("--remount-ro", "/", "--chdir", only("WORKDIR")));
        command.addAll(List.of("--cap-add", "CAP_SETUID", "--cap-add", "CAP_SETGID", "setpriv", "--clear-groups"));
        command.addAll(List.of(("--reuid=" + user().replace(":", " --regid=")).split(" ", 2)));
        command.addAll(command(arguments));

        Map<String, String> variables = new HashMap<>(Map.of("PATH", JAVA_HOME + "/bin:/usr/bin:/bin"));
        all("ENV").forEach(line -> variables.put(line.split("=", 2)[0], line.split("=", 2)[1].replace("\"", "")));
        variables.putAll(environment);
        return site.run(command, variables);
    }
}
