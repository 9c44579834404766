package org.relaxmap.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Correction;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Verdict;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.TissueValues;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "reconstruct", description = "Turn a scan into maps, with no server.", sortOptions = false)
final class ReconstructCommand extends Subcommand {
    /** The exit status when the maps were written, and must not be used. */
    static final int UNUSABLE_MAPS = 3;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE_OR_FOLDER",
            description =
                    "The scan's raw files (Siemens or ISMRMRD) and any Pulseq sequence, or its NIfTI images, or a folder in which to find them and the B1 series.")
    private List<Path> kspace;

    @Option(
            names = {"-o", "--out"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for the results. They replace those of an earlier run there.")
    private Path out;

    @Mixin
    private CalibrationArguments calibrationArguments;

    @Option(names = "--method", paramLabel = "M", description = "amp-pe (the default), joint, l1, lsq or grasp.")
    private @Nullable String method;

    @Option(
            names = "--corrections",
            paramLabel = "LIST",
            description =
                    "Those to apply: all (the default), none, or some of motion, frequency, spikes, gain, foldover and b1, with commas between.")
    private @Nullable String corrections;

    @Mixin
    private OptionsArgument optionsArgument;

    @Mixin
    private ExportArguments exportArguments;

    @Mixin
    private RunArguments runArguments;

    @Override
    public Integer call() throws IOException {
        int threads = runArguments.threads();
        Options options = optionsArgument.read();
        if (method != null) {
            options = options.withMethod(Options.methodNamed(method));
        }
        if (corrections != null) {
            options = options.withCorrections(correctionsNamed(corrections));
        }
        Inputs inputs = calibrationArguments.inputs(kspace, stdout());
        exportArguments.check(out, options);
        Outcome outcome;
        try (var bar = new ProgressBar(stderr())) {
            outcome = Pipeline.run(inputs, options, out, threads, runArguments.quiet() ? Listener.NONE : bar);
        } catch (RuntimeException | Error e) {
            if (Pipeline.holdsResults(out)) {
                warn("This run failed. The results in " + out + " are from an earlier one.");
            }
            throw e;
        }
        summarise(outcome);
        exportArguments.save(out, options, outcome);
        QualityText.printTissues(TissueValues.of(outcome.tissues()), stdout());
        return outcome.verdict() == Verdict.UNUSABLE ? UNUSABLE_MAPS : ExitCode.OK;
    }

    private static Set<Correction> correctionsNamed(String list) {
        Set<Correction> chosen = EnumSet.noneOf(Correction.class);
        List<String> ids = Stream.of(Correction.values()).map(Correction::id).toList();
        for (String word : list.strip().toLowerCase(Locale.ROOT).split("\\s*,\\s*", -1)) {
            if (word.equals("all") || word.equals("true")) {
                chosen.addAll(EnumSet.allOf(Correction.class));
            } else if (ids.contains(word)) {
                chosen.add(Correction.valueOf(word.toUpperCase(Locale.ROOT)));
            } else if (!word.equals("none") && !word.equals("false")) {
                throw new BadInputException("--corrections takes all, none, or some of " + String.join(", ", ids)
                        + " with commas between, not " + Notes.quoted(word) + ".");
            }
        }
        return chosen;
    }

    private void summarise(Outcome outcome) {
        outcome.warnings().forEach(this::warn);
        stdout().println(outcome.convergence().reason());
        QualityText.printVerdict(Report.Quality.of(outcome.findings()), stdout());
        stdout().println("Finished in " + ProgressBar.duration(outcome.totalSeconds()) + ":");
        outcome.files().forEach(file -> stdout().println("  " + out.resolve(file.name())));
    }
}
