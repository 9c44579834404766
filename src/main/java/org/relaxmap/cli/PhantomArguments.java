package org.relaxmap.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Scenario;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A fully sampled scan of the head phantom. */
final class PhantomArguments {
    @Option(
            names = "--matrix",
            paramLabel = "XxYxZ",
            defaultValue = "96x88x48",
            converter = Converters.Matrix.class,
            description =
                    "Read-out, ky and kz, over 256 x 232 x 144 mm. Default: ${DEFAULT-VALUE}. The paper's is 256x232x96.")
    private Shape matrix;

    @Option(names = "--planes", paramLabel = "N", description = "Keep only this many read-out planes, from the middle.")
    private @Nullable Integer planes;

    @Option(names = "--coils", paramLabel = "N", defaultValue = "12", description = "Default: ${DEFAULT-VALUE}.")
    private int coils;

    @Option(
            names = "--snr",
            paramLabel = "X",
            defaultValue = "50",
            description = "Of the brightest contrast in the brain, if fully sampled. Default: ${DEFAULT-VALUE}.")
    private double snr;

    @Mixin
    private ProtocolArguments protocol;

    @Option(
            names = "--mt",
            description = "Add a last run at the lowest flip angle, with a magnetisation-transfer pulse.")
    private boolean mtRun;

    @Option(names = "--oblique", description = "Tilt the slab, and move it off centre.")
    private boolean oblique;

    @Option(names = "--oversampling", description = "Oversample the read-out twofold.")
    private boolean oversampled;

    Scenario read(long seed) {
        List<Excitation> runs = new ArrayList<>(protocol.read().excitations());
        if (mtRun) {
            runs.add(runs.getFirst().withMtPulse(true));
        }
        return new Scenario(
                matrix,
                Objects.requireNonNullElse(planes, matrix.nx()),
                coils,
                new Protocol(runs),
                snr,
                null,
                oblique,
                oversampled,
                seed,
                Mishaps.NONE);
    }
}
