package org.relaxmap.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Progress;
import org.relaxmap.pipeline.cohort.Cohort;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "cohort",
        description = "Turn every visit of a BIDS dataset into maps, with one table and one page.",
        sortOptions = false)
final class CohortCommand extends Subcommand {
    enum Level {
        PARTICIPANT,
        GROUP
    }

    @Parameters(
            index = "0",
            paramLabel = "BIDS_FOLDER",
            description = "A dataset with VFA, MEGRE or MPM images, or with raw scans in sourcedata/sub-*/[ses-*/].")
    private Path bids;

    @Parameters(
            index = "1",
            paramLabel = "OUT",
            description = "The derivative dataset. Visits that it already holds are done again only if they changed.")
    private Path out;

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "LEVEL",
            description = "participant (the default), or group to write only the table and the page.")
    private Level level = Level.PARTICIPANT;

    @Option(
            names = {"--participant-label", "--participant_label"},
            arity = "1..*",
            split = ",",
            paramLabel = "LABEL",
            description = "The subjects to do, with or without \"sub-\". All by default.")
    private List<String> participants = List.of();

    @Option(names = "--dry-run", description = "List what was found and what would be done, and write nothing.")
    private boolean dryRun;

    @Option(names = "--method", paramLabel = "M", description = "As for reconstruct.")
    private @Nullable String method;

    @Mixin
    private OptionsArgument optionsArgument;

    @Mixin
    private RunArguments runArguments;

    private @Nullable ProgressBar bar;

    @Override
    public Integer call() throws IOException {
        int threads = runArguments.threads();
        Options options = optionsArgument.read();
        if (method != null) {
            options = options.withMethod(Options.methodNamed(method));
        }
        var cohort = new Cohort(bids, out, new Cohort.Voice(this::say, this::warn, Failures::describe));
        if (dryRun) {
            cohort.list(participants, options);
            return ExitCode.OK;
        }
        if (level == Level.GROUP && !cohort.hasResults()) {
            throw new BadInputException(out + " holds no cohort yet. Run the participant level first.");
        }
        Cohort.Tally tally = level == Level.GROUP
                ? new Cohort.Tally(0, 0)
                : cohort.run(participants, options, threads, runArguments.quiet() ? Listener.NONE : progress());
        List<Path> written = cohort.summarise();
        say("The cohort's table and page:");
        list(written);
        if (tally.failed() > 0) {
            warn(Notes.count(tally.failed(), "scan") + " failed. Run the same command again when that is mended.");
            return ExitCode.SOFTWARE;
        }
        return tally.unusable() > 0 ? ReconstructCommand.UNUSABLE_MAPS : ExitCode.OK;
    }

    /** Each visit has a bar of its own, which its line of text ends. */
    private Listener progress() {
        return new Listener() {
            @Override
            public void progress(Progress progress) {
                if (bar == null) {
                    bar = new ProgressBar(stderr());
                }
                bar.progress(progress);
            }
        };
    }

    private void say(String line) {
        if (bar != null) {
            bar.close();
            bar = null;
        }
        stdout().println(ProgressBar.printable(line));
    }
}
