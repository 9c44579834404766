package org.relaxmap.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Inspection;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

@Command(
        name = "inspect",
        description = "Show how a scan is understood, which maps it can give, and any problems.",
        footer = "%nExits with 2 if the scan cannot be reconstructed. See docs/input.md.",
        sortOptions = false)
final class InspectCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(arity = "1..*", paramLabel = "FILE", description = "The ISMRMRD files of one scan.")
    private List<Path> kspace;

    @Option(names = "--json", description = "Print JSON instead of text.")
    private boolean json;

    @Option(names = "--b1", paramLabel = "FILE", description = "A B1 map to check with it, as NIfTI.")
    private @Nullable Path b1;

    @Mixin
    private OptionsArgument optionsArgument;

    @Override
    public Integer call() throws IOException {
        Inspection inspection = Inspection.of(Inputs.of(kspace, b1), optionsArgument.read());
        JsonNode found = inspection.json();
        if (json) {
            // Escapes keep the JSON whole in a locale that is not UTF-8.
            out().println(JsonMapper.shared()
                    .writerWithDefaultPrettyPrinter()
                    .with(JsonWriteFeature.ESCAPE_NON_ASCII)
                    .writeValueAsString(found));
        } else if (found.has("protocol")) {
            print(found);
        }
        for (JsonNode problem : found.path("problems")) {
            spec.commandLine().getErr().println("relaxmap: " + ProgressBar.printable(problem.asString()));
        }
        return inspection.usable() ? ExitCode.OK : ExitCode.USAGE;
    }

    private void print(JsonNode found) {
        JsonNode scanner = found.path("scanner");
        JsonNode protocol = found.path("protocol");
        JsonNode sampling = found.path("sampling");
        String field = scanner.hasNonNull("fieldStrengthT") ? number(scanner.get("fieldStrengthT")) + " T" : "";
        String system = String.join(
                " ", scanner.path("vendor").asString(""), scanner.path("model").asString(""), field);
        row("Scanner", system.isBlank() ? "not stated" : system.strip().replaceAll(" +", " "));
        row(
                "Matrix",
                protocol.path("dimensions").asInt() + "-D, " + joined(protocol.path("matrix"), " x ")
                        + " voxels of " + joined(protocol.path("voxelSizeMm"), " x ") + " mm, encoded as "
                        + joined(protocol.path("encodedMatrix"), " x "));
        row("Coils", protocol.path("coils").asString());
        printContrasts(protocol.path("contrasts"));
        row(
                "Sampling",
                String.format(
                        Locale.ROOT,
                        "%.1f %% of the ky-kz lines, %s, scheme %s (%s)",
                        100 * sampling.path("rate").asDouble(),
                        sampling.path("pattern").asString(),
                        sampling.path("scheme").asString(),
                        meaning(sampling.path("scheme").asString())));
        row(
                "Calibration",
                sampling.path("separateCalibration").asBoolean()
                        ? "separate lines"
                        : "a full centre of " + joined(sampling.path("centre"), " x ") + " lines");
        long noiseSamples = protocol.path("noiseSamples").asLong();
        row("Noise", noiseSamples == 0 ? "no records" : noiseSamples + " samples of each coil");
        row("Fourier sign", protocol.path("fourierSign").asString());
        row("Maps", found.path("maps").isEmpty() ? "none, images only" : joined(found.path("maps"), ", "));
        if (found.has("memoryBytes")) {
            row("Memory", Math.ceilDiv(found.get("memoryBytes").asLong(), 1 << 20) + " MiB");
        }
        row("Problems", found.path("problems").isEmpty() ? "none" : "the scan cannot be reconstructed");
        section("Interpretations", found.path("interpretations"));
        section("Warnings", found.path("warnings"));
    }

    /** One row for each flip angle. */
    private void printContrasts(JsonNode contrasts) {
        String label = "Protocol";
        for (int i = 0; i < contrasts.size(); label = "") {
            String weighting = weighting(contrasts.get(i));
            StringBuilder echoes = new StringBuilder(number(contrasts.get(i).get("echoTimeMs")));
            while (++i < contrasts.size() && weighting(contrasts.get(i)).equals(weighting)) {
                echoes.append(", ").append(number(contrasts.get(i).get("echoTimeMs")));
            }
            row(label, (weighting + ", TE " + echoes + " ms").replaceAll("(not stated) (deg|ms)", "$1"));
        }
    }

    private static String weighting(JsonNode contrast) {
        return "flip angle " + number(contrast.get("flipAngleDeg")) + " deg, TR "
                + number(contrast.get("repetitionTimeMs")) + " ms";
    }

    private static String meaning(String scheme) {
        return switch (scheme) {
            case "U1" -> "patterns differ across flip angles and echoes";
            case "U2" -> "patterns differ across flip angles";
            case "U3" -> "patterns differ across echoes";
            default -> "one pattern throughout";
        };
    }

    private static String joined(JsonNode array, String separator) {
        return array.valueStream()
                .map(value -> value.isNumber() ? number(value) : value.asString())
                .collect(Collectors.joining(separator));
    }

    private static String number(JsonNode value) {
        return value.isNull()
                ? "not stated"
                : String.format(Locale.ROOT, "%.3f", value.asDouble()).replaceAll("\\.?0+$", "");
    }

    private void row(String label, String value) {
        out().printf("%-14s%s%n", label, ProgressBar.printable(value));
    }

    private void section(String title, JsonNode sentences) {
        if (!sentences.isEmpty()) {
            out().printf("%n%s%n", title);
            sentences.forEach(sentence -> out().println("- " + ProgressBar.printable(sentence.asString())));
        }
    }

    private PrintWriter out() {
        return spec.commandLine().getOut();
    }
}
