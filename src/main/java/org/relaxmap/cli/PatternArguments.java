package org.relaxmap.cli;

import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import picocli.CommandLine.Option;

/** One undersampling pattern, but for its rate. */
final class PatternArguments {
    static final String CENTRE_HELP =
            "The width of the full centre, in lines. Default: 24, or less if that is over half the lines.";

    @Option(
            names = "--pattern",
            paramLabel = "P",
            defaultValue = "vd",
            converter = Converters.Pattern.class,
            description = "vd (variable density, the default) or pd (Poisson disk).")
    private Density pattern;

    @Option(
            names = "--scheme",
            paramLabel = "U",
            defaultValue = "U1",
            description =
                    "Patterns differ across flip angles and echoes (U1, the default), flip angles (U2), echoes (U3), or not at all (U4).")
    private Scheme scheme;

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

    Undersampling at(double rate) {
        return new Undersampling(pattern, scheme, rate, centre, seed);
    }

    int seed() {
        return seed;
    }
}
