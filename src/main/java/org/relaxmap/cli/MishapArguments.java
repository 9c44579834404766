package org.relaxmap.cli;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.simulation.LineOrder;
import org.relaxmap.simulation.Mishaps;
import picocli.CommandLine.Option;

/** What a living head and a real sequence add to a simulated scan. */
final class MishapArguments {
    private static final String MOVE = "MM DEG";

    @Option(
            names = "--motion",
            arity = "2",
            paramLabel = MOVE,
            hideParamSyntax = true,
            description = "Each later run lies this far from the first.")
    private double[] motion = {0, 0};

    @Option(
            names = "--nod",
            arity = "2",
            paramLabel = MOVE,
            hideParamSyntax = true,
            description = "A lasting move, 60%% into the last run.")
    private double[] nod = {0, 0};

    @Option(
            names = "--restless",
            arity = "2",
            paramLabel = MOVE,
            hideParamSyntax = true,
            description = "A new pose for each sixth of every run.")
    private double[] restless = {0, 0};

    @Option(names = "--breathing", paramLabel = "HZ", description = "The amplitude of the frequency's swing.")
    private double breathingHz;

    @Option(names = "--drift", paramLabel = "HZ", description = "The frequency's rise over each run.")
    private double driftHz;

    @Option(names = "--spikes", paramLabel = "N", description = "The lines of each contrast that a spark hits.")
    private int spikes;

    @Option(names = "--gains", split = ",", paramLabel = "DB", description = "The receiver's gain in each run.")
    private List<Double> gainsDb = List.of();

    @Option(
            names = "--fold",
            paramLabel = "SHARE",
            description = "Encode only this share of the phase field of view. Below 0.7 the head folds over.")
    private double phaseFieldOfView = 1;

    @Option(
            names = "--spoiling",
            arity = "2",
            paramLabel = "DEG RAD_PER_MM",
            hideParamSyntax = true,
            description = "Spoil incompletely, with this RF phase increment and this twist by the spoiler.")
    private double @Nullable [] spoiling;

    @Option(
            names = "--order",
            paramLabel = "NAME",
            description = "In which a run takes its lines: linear (the default), centre-out or random.")
    private @Nullable LineOrder order;

    Mishaps read() {
        for (double[] pair : Arrays.asList(motion, nod, restless, spoiling)) {
            if (pair != null && pair.length != 2) {
                throw new BadInputException("Give each of --motion, --nod, --restless and --spoiling only once.");
            }
        }
        return Mishaps.NONE
                .withMotion(motion[0], motion[1])
                .withNod(nod[0], nod[1])
                .withRestlessness(restless[0], restless[1])
                .withBreathing(breathingHz)
                .withDrift(driftHz)
                .withSpikes(spikes)
                .withGainsDb(gainsDb)
                .withPhaseFieldOfView(phaseFieldOfView)
                .withSpoiling(spoiling == null ? null : Spoiling.inBrain(spoiling[0], spoiling[1]))
                .withOrder(order);
    }
}
