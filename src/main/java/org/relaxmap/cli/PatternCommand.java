package org.relaxmap.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.relaxmap.formats.pattern.PatternFiles;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.pattern.Schedule;
import org.relaxmap.mri.pattern.Schedule.Line;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "pattern",
        description = "Design an undersampling pattern: a ky-kz table, a picture and the scan time.",
        sortOptions = false)
final class PatternCommand extends Subcommand {

    @Option(
            names = {"-o", "--out"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for pattern.csv, pattern.png and pattern.json.")
    private Path out;

    @Mixin
    private GridArgument grid;

    @Mixin
    private PatternArguments pattern = new PatternArguments(0.15, Scheme.U1);

    @Mixin
    private ProtocolArguments protocol;

    @Override
    public Integer call() throws IOException {
        Shape matrix = grid.read();
        Undersampling recipe = pattern.read().on(matrix.ny(), matrix.nz());
        var schedule = new Schedule(recipe, matrix.ny(), matrix.nz(), protocol.read());
        List<Path> files = PatternFiles.write(out, recipe, schedule);
        PrintWriter stdout = stdout();
        describe(recipe, schedule, stdout);
        stdout.printf(
                Locale.ROOT, "Together the contrasts cover %.1f %% of the rectangle.%n", 100 * schedule.coverage());
        stdout.printf(
                Locale.ROOT,
                "Scan time: %s for %d shots; the full ellipse takes %s.%n",
                ProgressBar.duration(schedule.scanSeconds()),
                schedule.shots().size(),
                ProgressBar.duration(schedule.fullScanSeconds()));
        int blipY = schedule.largestBlip(Line::ky);
        int blipZ = schedule.largestBlip(Line::kz);
        if (blipY + blipZ > 0) {
            stdout.printf(
                    Locale.ROOT,
                    "The sequence must step between echoes, by up to %d lines in ky and %d in kz.%n",
                    blipY,
                    blipZ);
        }
        list(files);
        return ExitCode.OK;
    }

    static void describe(Undersampling recipe, Schedule schedule, PrintWriter stdout) {
        Sampling first = schedule.samplings().getFirst();
        stdout.printf(
                Locale.ROOT,
                "%s: %d of %d x %d lines in each contrast, with a full centre %d lines wide.%n",
                recipe.label(),
                first.count(),
                first.ny(),
                first.nz(),
                recipe.centreOn(first.ny(), first.nz()));
    }
}
