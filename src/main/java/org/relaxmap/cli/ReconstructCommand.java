package org.relaxmap.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Pipeline;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "reconstruct", description = "Turn a scan into maps, with no server.", sortOptions = false)
final class ReconstructCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE",
            description = "ISMRMRD k-space: one file, or one for each flip angle in any order.")
    private List<Path> kspace;

    @Option(
            names = {"-o", "--out"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for the results. They replace those of an earlier run there.")
    private Path out;

    @Option(names = "--b1", paramLabel = "FILE", description = "A B1 map, as NIfTI on any grid.")
    private @Nullable Path b1;

    @Option(
            names = "--double-angle",
            arity = "2",
            paramLabel = "FILE",
            description = "In place of --b1, two NIfTI images: at a flip angle, then at twice that angle.")
    private List<Path> doubleAngle = List.of();

    @Option(names = "--pulse", paramLabel = "FILE", description = "The slab-selective pulse's waveform, as text.")
    private @Nullable Path pulse;

    @Option(names = "--method", paramLabel = "M", description = "amp-pe (the default), joint, l1, lsq or grasp.")
    private @Nullable String method;

    @Mixin
    private OptionsArgument optionsArgument;

    @Mixin
    private ExportArguments exportArguments;

    @Option(names = "--threads", paramLabel = "N", description = "All cores by default. It never changes the maps.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = {"-q", "--quiet"},
            description = "Show no progress.")
    private boolean quiet;

    @Override
    public Integer call() throws IOException {
        if (threads < 1 || threads > 1024) {
            throw new BadInputException("--threads must be from 1 to 1024, not " + threads + ".");
        }
        Options options = optionsArgument.read();
        if (method != null) {
            options = options.withMethod(Options.methodNamed(method));
        }
        var inputs = new Inputs(
                kspace.stream().map(InputFile::of).toList(),
                b1 == null ? null : InputFile.of(b1),
                doubleAngle.stream().map(InputFile::of).toList(),
                pulse == null ? null : InputFile.of(pulse));
        exportArguments.check(out, options);
        Outcome outcome;
        try (var bar = new ProgressBar(spec.commandLine().getErr())) {
            outcome = Pipeline.run(inputs, options, out, threads, quiet ? Listener.NONE : bar);
        } catch (RuntimeException | Error e) {
            if (Pipeline.holdsResults(out)) {
                spec.commandLine()
                        .getErr()
                        .println("Warning: This run failed. The results in " + out + " are from an earlier one.");
            }
            throw e;
        }
        summarise(outcome);
        exportArguments.save(out, options, outcome);
        return ExitCode.OK;
    }

    private void summarise(Outcome outcome) {
        PrintWriter stdout = spec.commandLine().getOut();
        outcome.warnings()
                .forEach(text -> spec.commandLine().getErr().println("Warning: " + ProgressBar.printable(text)));
        stdout.println(outcome.convergence().reason());
        stdout.println("Finished in " + ProgressBar.duration(outcome.totalSeconds()) + ":");
        outcome.files().forEach(file -> stdout.println("  " + out.resolve(file.name())));
    }
}
