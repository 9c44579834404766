package org.relaxmap.cli;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import java.io.PrintWriter;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.mri.pattern.Pattern;
import org.relaxmap.pipeline.Version;
import org.relaxmap.simulation.LineOrder;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. A command reports a failure by throwing, and {@link Failures} words it. */
@Command(
        name = "relaxmap",
        description = "T1, R2* and proton-density maps from undersampled MRI k-space.",
        footer = "%nResearch software, not a cleared medical device.",
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        versionProvider = Main.VersionLine.class,
        subcommands = {
            ServeCommand.class,
            DemoCommand.class,
            ReconstructCommand.class,
            CohortCommand.class,
            SimulateCommand.class,
            PatternCommand.class,
            SequenceCommand.class,
            StudyCommand.class,
            InspectCommand.class,
            CommandLine.HelpCommand.class,
        })
public final class Main {
    private Main() {}

    /** Exits with 0, with 2 for bad input or usage, with 3 for unusable maps, and with 1 for any other failure. */
    public static void main(String[] args) {
        StandardError.leaveLaunchersFilter();
        // Standard output is for results. The service sets up its own logging when it starts.
        if (LoggerFactory.getLogger("io.jhdf") instanceof Logger hdf5) {
            hdf5.setLevel(Level.OFF);
        }
        if (args.length > 0 && !args[0].equals("serve")) {
            OutputFolder.tidyAtExit();
        }
        System.exit(run(
                new PrintWriter(System.out, true, System.out.charset()),
                new PrintWriter(System.err, true, System.err.charset()),
                args));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        try {
            return new CommandLine(new Main())
                    .setOut(out)
                    .setErr(err)
                    .registerConverter(Pattern.class, Converters::pattern)
                    .registerConverter(LineOrder.class, Converters::order)
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setParameterExceptionHandler((failure, _) -> reportUsage(failure))
                    .setExecutionExceptionHandler((failure, _, _) -> Failures.report(failure, err))
                    .execute(args);
        } catch (Error e) {
            return Failures.report(e, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    private static int reportUsage(ParameterException failure) {
        CommandLine command = failure.getCommandLine();
        PrintWriter err = command.getErr();
        err.println("relaxmap: " + failure.getMessage());
        UnmatchedArgumentException.printSuggestions(failure, err);
        if (command.getParent() == null) {
            command.usage(err);
        } else {
            err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return ExitCode.USAGE;
    }

    static final class VersionLine implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"Relaxmap " + Version.current()};
        }
    }
}
