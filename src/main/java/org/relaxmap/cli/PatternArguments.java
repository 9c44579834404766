package org.relaxmap.cli;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.pattern.Pattern;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import picocli.CommandLine.Option;

/** One undersampling pattern. */
final class PatternArguments {
    static final String CENTRE_HELP =
            "The width of the full centre, in lines. Default: 24, or less if that is over half the lines.";

    private final double usualRate;
    private final Scheme usualScheme;

    @Option(
            names = "--pattern",
            paramLabel = "P",
            defaultValue = "vd",
            description = Pattern.CHOICES + ". Default: ${DEFAULT-VALUE}.")
    private Pattern pattern;

    @Option(
            names = "--rate",
            paramLabel = "R",
            converter = Converters.Rate.class,
            description =
                    "The sampled share of the ky-kz rectangle. Default: 0.15, or 0.2 in simulate, where 1 samples it fully. grappa and caipi take one line in 1 / R, by default in 4.")
    private @Nullable Double rate;

    @Option(
            names = "--scheme",
            paramLabel = "U",
            description =
                    "Patterns differ across flip angles and echoes (U1), flip angles (U2), echoes (U3), or not at all (U4). Default: U1, or U2 in sequence, and U4 for a lattice.")
    private @Nullable Scheme scheme;

    @Option(
            names = {"--centre", "--center"},
            paramLabel = "N",
            description = CENTRE_HELP)
    private @Nullable Integer centre;

    @Option(
            names = "--seed",
            paramLabel = "N",
            defaultValue = "1",
            description = "The same seed gives the same files. Default: ${DEFAULT-VALUE}.")
    private int seed;

    /** Takes a command's defaults for a random pattern. */
    PatternArguments(double usualRate, Scheme usualScheme) {
        this.usualRate = usualRate;
        this.usualScheme = usualScheme;
    }

    boolean samplesFully() {
        return rate != null && rate == 1;
    }

    Undersampling read() {
        return new Undersampling(
                pattern,
                Objects.requireNonNullElse(scheme, Undersampling.schemeOf(pattern, usualScheme)),
                Objects.requireNonNullElse(rate, Undersampling.rateOf(pattern, usualRate)),
                centre,
                seed);
    }

    int seed() {
        return seed;
    }
}
