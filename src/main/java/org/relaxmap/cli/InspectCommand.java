package org.relaxmap.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.pipeline.Inspection;
import org.relaxmap.pipeline.results.ProtocolSummary;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.SamplingSummary;
import org.relaxmap.pipeline.results.ScanDescription;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.json.JsonMapper;

@Command(
        name = "inspect",
        description = "Show how a scan is understood, which maps it can give, and any problems.",
        footer = "%nExits with 2 if the scan cannot be reconstructed. See docs/input.md.",
        sortOptions = false)
final class InspectCommand extends Subcommand {

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE_OR_FOLDER",
            description = "The files or the folder of one scan, as for reconstruct.")
    private List<Path> kspace;

    @Option(names = "--json", description = "Print JSON instead of text.")
    private boolean json;

    @Mixin
    private CalibrationArguments calibrationArguments;

    @Mixin
    private OptionsArgument optionsArgument;

    @Override
    public Integer call() throws IOException {
        ScanDescription found =
                Inspection.of(calibrationArguments.inputs(kspace, json ? stderr() : stdout()), optionsArgument.read());

        if (json) {
            // Escapes keep the JSON whole in a locale that is not UTF-8.
            stdout().println(JsonMapper.shared()
                    .writerWithDefaultPrettyPrinter()
                    .with(JsonWriteFeature.ESCAPE_NON_ASCII)
                    .writeValueAsString(found));
        } else {
            print(found);
        }
        for (String problem : found.problems()) {
            stderr().println("relaxmap: " + ProgressBar.printable(problem));
        }
        return found.usable() ? ExitCode.OK : ExitCode.USAGE;
    }

    private void print(ScanDescription found) {
        Report.ScannerModel scanner = found.scanner();
        ProtocolSummary protocol = found.protocol();
        SamplingSummary sampling = found.sampling();
        List<String> maps = found.maps();
        if (scanner == null || protocol == null || maps == null) {
            return;
        }
        String field = scanner.fieldStrengthT() == null ? null : number(scanner.fieldStrengthT()) + " T";
        String system = Stream.of(scanner.vendor(), scanner.model(), field)
                .filter(Objects::nonNull)
                .collect(Collectors.joining(" "));
        row("Scanner", system.isBlank() ? "not stated" : system.strip().replaceAll(" +", " "));
        row(
                "Matrix",
                protocol.dimensions() + "-D, " + sizes(protocol.matrix()) + " voxels of "
                        + sizes(protocol.voxelSizeMm())
                        + (sampling == null ? " mm, as images" : " mm, encoded as " + sizes(protocol.encodedMatrix())));
        printContrasts(protocol.contrasts());
        if (sampling != null) {
            printKSpace(protocol, sampling);
        }
        row("Maps", maps.isEmpty() ? "none, images only" : String.join(", ", maps));
        if (found.memoryBytes() != null) {
            row("Memory", Math.ceilDiv(found.memoryBytes(), 1 << 20) + " MiB");
        }
        row("Problems", found.usable() ? "none" : "the scan cannot be reconstructed");
        section("Interpretations", found.interpretations());
        section("Warnings", found.warnings());
    }

    private void printKSpace(ProtocolSummary protocol, SamplingSummary sampling) {
        row("Coils", String.valueOf(protocol.coils()));
        row(
                "Sampling",
                String.format(
                        Locale.ROOT,
                        "%.1f %% of the ky-kz lines, %s, scheme %s (%s)",
                        100 * sampling.rate(),
                        sampling.pattern(),
                        sampling.scheme(),
                        meaning(sampling.scheme())));
        row(
                "Calibration",
                sampling.separateCalibration()
                        ? "separate lines"
                        : "a full centre of " + sizes(sampling.centre()) + " lines");
        row("Noise", protocol.noiseSamples() == 0 ? "no records" : protocol.noiseSamples() + " samples of each coil");
        row("Fourier sign", protocol.fourierSign());
    }

    /** One row for each run. */
    private void printContrasts(List<ProtocolSummary.SampledContrast> contrasts) {
        String label = "Protocol";
        for (int i = 0; i < contrasts.size(); label = "") {
            String weighting = weighting(contrasts.get(i));
            StringBuilder echoes = new StringBuilder(number(contrasts.get(i).echoTimeMs()));
            while (++i < contrasts.size() && continues(contrasts.get(i - 1), contrasts.get(i))) {
                echoes.append(", ").append(number(contrasts.get(i).echoTimeMs()));
            }
            row(label, (weighting + ", TE " + echoes + " ms").replaceAll("(not stated) (deg|ms)", "$1"));
        }
    }

    /** A run that was scanned again starts from its first echo. */
    private static boolean continues(ProtocolSummary.SampledContrast before, ProtocolSummary.SampledContrast next) {
        return weighting(next).equals(weighting(before))
                && Objects.requireNonNullElse(next.echoTimeMs(), 0.0)
                        > Objects.requireNonNullElse(before.echoTimeMs(), 0.0);
    }

    private static String weighting(ProtocolSummary.SampledContrast contrast) {
        return "flip angle " + number(contrast.flipAngleDeg()) + " deg, TR " + number(contrast.repetitionTimeMs())
                + " ms" + (contrast.asContrast().mtPulse() ? ", MT pulse" : "");
    }

    private static String meaning(String scheme) {
        return switch (scheme) {
            case "U1" -> "patterns differ across flip angles and echoes";
            case "U2" -> "patterns differ across flip angles";
            case "U3" -> "patterns differ across echoes";
            default -> "one pattern throughout";
        };
    }

    private static String sizes(List<? extends Number> values) {
        return values.stream().map(InspectCommand::number).collect(Collectors.joining(" x "));
    }

    private static String number(@Nullable Number value) {
        return value == null
                ? "not stated"
                : String.format(Locale.ROOT, "%.3f", value.doubleValue()).replaceAll("\\.?0+$", "");
    }

    private void row(String label, String value) {
        stdout().printf("%-14s%s%n", label, ProgressBar.printable(value));
    }

    private void section(String title, @Nullable List<String> sentences) {
        if (sentences != null && !sentences.isEmpty()) {
            stdout().printf("%n%s%n", title);
            sentences.forEach(sentence -> stdout().println("- " + ProgressBar.printable(sentence)));
        }
    }
}
