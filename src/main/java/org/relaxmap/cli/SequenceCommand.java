package org.relaxmap.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.pulseq.GradientEcho;
import org.relaxmap.formats.pulseq.Hardware;
import org.relaxmap.formats.pulseq.SequenceFiles;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.pattern.Schedule;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "sequence",
        description = "Write an undersampled multi-echo scan as a Pulseq file that a scanner can play.",
        sortOptions = false)
final class SequenceCommand extends Subcommand {
    private static final int USUAL_READOUT = 256;

    /** Fewer lines cannot calibrate the coils, so the scan would be played in vain. */
    private static final int MIN_CENTRE = 8;

    @Option(
            names = {"-o", "--out"},
            required = true,
            paramLabel = "FILE.seq",
            description = "The sequence. A picture of one TR goes beside it, as FILE.png.")
    private Path out;

    @Mixin
    private GridArgument grid;

    @Option(
            names = "--readout",
            paramLabel = "N",
            description =
                    "The voxels along the read-out, which takes twice as many samples. Default: " + USUAL_READOUT + ".")
    private @Nullable Integer readout;

    @Option(
            names = "--fov",
            paramLabel = "XxYxZ",
            defaultValue = "256x232x144",
            description = "The field of view in mm, along the read-out, ky and kz. Default: ${DEFAULT-VALUE}.")
    private String fov;

    @Mixin
    private PatternArguments pattern = new PatternArguments(0.15, Scheme.U2);

    @Mixin
    private ProtocolArguments protocol;

    @Option(
            names = "--max-gradient",
            paramLabel = "G",
            defaultValue = "30",
            description = "In mT/m, for all axes together. Default: ${DEFAULT-VALUE}.")
    private double maxGradient;

    @Option(
            names = "--max-slew",
            paramLabel = "S",
            defaultValue = "130",
            description = "In T/m/s, for all axes together. Default: ${DEFAULT-VALUE}.")
    private double maxSlew;

    @Override
    public Integer call() throws IOException {
        Shape matrix = grid.read();
        var hardware = new Hardware(
                within("--max-gradient", maxGradient, 1, 500, "mT/m"), within("--max-slew", maxSlew, 1, 1000, "T/m/s"));
        Undersampling recipe = pattern.read().on(matrix.ny(), matrix.nz());
        if (recipe.centreOn(matrix.ny(), matrix.nz()) < MIN_CENTRE) {
            throw new BadInputException(
                    "--centre must be at least " + MIN_CENTRE + " lines, or the scan cannot be reconstructed.");
        }
        var schedule = new Schedule(recipe, matrix.ny(), matrix.nz(), protocol.readAsAsked());
        var sequence = new GradientEcho(schedule, readout(matrix), fovMm(), hardware);
        List<Path> files = SequenceFiles.write(out, sequence);
        PatternCommand.describe(recipe, schedule, stdout());
        sequence.description().forEach(stdout()::println);
        stdout().println("Scan time: " + ProgressBar.duration(sequence.seconds()) + " for "
                + schedule.shots().size() + " shots, with the noise read-outs and the dummy pulses.");
        stdout().println("Keep this very file, and give it to reconstruct with the raw data. Your site's own checks of "
                + "stimulation and heating apply.");
        list(files);
        return ExitCode.OK;
    }

    private int readout(Shape matrix) {
        int voxels = Objects.requireNonNullElse(readout, matrix.nx() > 1 ? matrix.nx() : USUAL_READOUT);
        if (matrix.nx() > 1 && matrix.nx() != voxels) {
            throw new BadInputException("--matrix has a read-out of " + matrix.nx() + ", and --readout one of " + voxels
                    + ". Give only one.");
        }
        // Receivers take samples in fours.
        if (voxels < 16 || voxels > 1024 || voxels % 2 != 0) {
            throw new BadInputException("--readout must be an even number from 16 to 1024, not " + voxels + ".");
        }
        return voxels;
    }

    private Vec3 fovMm() {
        double[] lengths = Arrays.stream(fov.split("[xX×]", -1))
                .mapToDouble(part -> part.strip().matches("\\d*\\.?\\d+") ? Double.parseDouble(part) : Double.NaN)
                .toArray();
        if (lengths.length != 3 || Arrays.stream(lengths).anyMatch(Double::isNaN)) {
            throw new BadInputException(
                    "--fov must be three lengths in mm, such as 256x232x144, not " + Notes.quoted(fov) + ".");
        }
        return new Vec3(
                within("--fov", lengths[0], 10, 600, "mm in x"),
                within("--fov", lengths[1], 10, 600, "mm in y"),
                within("--fov", lengths[2], 1, 600, "mm in z"));
    }

    private static double within(String flag, double value, int least, int most, String unit) {
        if (!(value >= least && value <= most)) {
            throw new BadInputException(flag + " must be from " + least + " to " + most + " " + unit + ", not "
                    + Notes.number(value) + ".");
        }
        return value;
    }
}
