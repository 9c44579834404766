package org.relaxmap.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Progress;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "simulate",
        description = "Simulate a scan of a head phantom: ISMRMRD k-space, a B1 map and the true maps.",
        sortOptions = false)
final class SimulateCommand extends Subcommand {

    @Option(
            names = {"-o", "--out"},
            required = true,
            paramLabel = "DIR",
            description = "The folder for the files. They replace those of an earlier simulation there.")
    private Path out;

    @Mixin
    private PhantomArguments phantom;

    @Mixin
    private PatternArguments pattern = new PatternArguments(0.2, Scheme.U1);

    @Mixin
    private MishapArguments mishaps;

    @Option(names = "--per-flip", description = "Write one file for each flip angle.")
    private boolean perFlip;

    @Option(
            names = {"-q", "--quiet"},
            description = "Show no progress.")
    private boolean quiet;

    @Override
    public Integer call() throws IOException {
        Scenario scenario = phantom.read(pattern.seed())
                .withUndersampling(pattern.samplesFully() ? null : pattern.read())
                .withMishaps(mishaps.read());
        SimulationFolder written;
        try (var bar = new ProgressBar(stderr())) {
            Listener listener = quiet ? Listener.NONE : bar;
            listener.progress(new Progress("building the phantom", 0, 0, null));
            var simulation = new Simulation(scenario);
            SimulationFolder.prepare(out);
            var pace = new Pace();
            written = SimulationFolder.write(
                    out, scenario, simulation, perFlip, done -> listener.progress(pace.progress("acquiring", done)));
        }
        stdout().println("Simulated " + scenario.label() + ":");
        list(written.files());
        return ExitCode.OK;
    }
}
