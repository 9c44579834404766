package org.relaxmap.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Prior;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.pattern.Pattern;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Studies;
import org.relaxmap.simulation.study.Design;
import org.relaxmap.simulation.study.Study;
import org.relaxmap.simulation.study.StudyListener;
import org.relaxmap.simulation.study.Variant;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "study",
        description = "Undersample a full scan in many ways, and compare the methods' errors. Run it again to resume.",
        sortOptions = false)
final class StudyCommand extends Subcommand {

    @Parameters(
            arity = "0..*",
            paramLabel = "FILE",
            description = "Fully sampled raw files (Siemens or ISMRMRD): one file, or one for each flip angle.")
    private List<Path> kspace = List.of();

    @Option(
            names = {"-o", "--out"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for study.csv, study.html and the finished cells.")
    private Path out;

    @Option(
            names = "--methods",
            split = ",",
            paramLabel = "M",
            defaultValue = "lsq,l1,amp-pe,joint",
            description =
                    "Each may carry an iteration limit, as in grasp:10. amp-pe:paper has the paper's prior. Default: ${DEFAULT-VALUE}.")
    private List<String> methods;

    @Option(
            names = "--patterns",
            split = ",",
            paramLabel = "P",
            defaultValue = "vd,pd",
            description = "Each is " + Pattern.CHOICES + ". Default: ${DEFAULT-VALUE}.")
    private List<Pattern> patterns;

    @Option(
            names = "--schemes",
            split = ",",
            paramLabel = "U",
            defaultValue = "U1,U2,U3,U4",
            description = "Default: ${DEFAULT-VALUE}.")
    private List<Scheme> schemes;

    @Option(
            names = "--rates",
            split = ",",
            paramLabel = "R",
            defaultValue = "0.1,0.15,0.2",
            converter = Converters.Rate.class,
            description = "Shares of the ky-kz rectangle. Default: ${DEFAULT-VALUE}.")
    private List<Double> rates;

    @Option(
            names = {"--centre", "--center"},
            paramLabel = "N",
            description = PatternArguments.CENTRE_HELP)
    private @Nullable Integer centre;

    @Option(
            names = "--seed",
            paramLabel = "N",
            defaultValue = "1",
            description = "Of the patterns and any phantom. Default: ${DEFAULT-VALUE}.")
    private int seed;

    @Option(
            names = "--mask",
            paramLabel = "FILE",
            description =
                    "NIfTI, above zero where errors count. Default: the tissue found in the scan, or the phantom's brain.")
    private @Nullable Path mask;

    @Option(
            names = "--title",
            paramLabel = "TEXT",
            defaultValue = "Undersampling study",
            description = "The report's heading.")
    private String title;

    @Mixin
    private CalibrationArguments calibration;

    @Mixin
    private OptionsArgument optionsArgument;

    @Mixin
    private RunArguments run;

    @Option(
            names = "--simulate",
            description = "Study the head phantom in place of a FILE, as set by the options below.")
    private boolean simulate;

    @Mixin
    private PhantomArguments phantom;

    @Override
    public Integer call() throws IOException {
        if (simulate != kspace.isEmpty()) {
            throw new BadInputException("Give either the FILEs of a fully sampled scan or --simulate.");
        }
        refuseAny(
                simulate ? "calibration" : "phantom",
                simulate ? "does not go with --simulate, whose B1 is known" : "needs --simulate");
        var design = new Design(
                title, methods.stream().map(StudyCommand::variant).toList(), patterns, schemes, rates, centre, seed);

        Study.Result result;
        try (var bar = new ProgressBar(stderr())) {
            var pace = new Pace();
            StudyListener shown = (step, done) -> bar.progress(pace.progress(step, done));
            var studies = new Studies(
                    design, optionsArgument.read(), mask, run.threads(), run.quiet() ? StudyListener.NONE : shown);
            result = simulate
                    ? studies.run(phantom.read(seed), out)
                    : studies.run(calibration.inputs(kspace, stdout()), out);
        }
        result.warnings().forEach(this::warn);
        stdout().println("Of " + result.cells() + " reconstructions, " + result.computed() + " were run now and "
                + (result.cells() - result.computed()) + " kept from before:");
        list(result.files());
        return ExitCode.OK;
    }

    private void refuseAny(String mixin, String complaint) {
        for (OptionSpec option :
                Objects.requireNonNull(spec.mixins().get(mixin)).options()) {
            if (spec.commandLine().getParseResult().hasMatchedOption(option.longestName())) {
                throw new BadInputException(option.longestName() + " " + complaint + ".");
            }
        }
    }

    /** METHOD[:PRIOR][:LIMIT]. */
    private static Variant variant(String text) {
        Deque<String> parts = new ArrayDeque<>(List.of(text.strip().split(":", -1)));
        Method method = Options.methodNamed(parts.remove());
        Prior prior = Stream.of(Prior.values())
                .filter(named -> method == Method.AMP_PE && named.id().equals(parts.peek()))
                .findAny()
                .orElse(null);
        if (prior != null) {
            parts.remove();
        }
        String limit = String.join(":", parts);
        if (!parts.isEmpty() && !limit.matches("[1-9]\\d{0,3}|10000")) {
            throw new BadInputException("In --methods, an iteration limit is from 1 to 10000, as in grasp:10, not '"
                    + limit + "'. Only amp-pe may name a prior before it, as in amp-pe:paper or amp-pe:adaptive:30.");
        }
        return new Variant(method, prior, parts.isEmpty() ? null : Integer.valueOf(limit));
    }
}
