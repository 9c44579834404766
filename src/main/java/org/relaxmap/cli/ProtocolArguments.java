package org.relaxmap.cli;

import java.util.List;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Protocol;
import picocli.CommandLine.Option;

/** The protocol of a scan to be planned or simulated. The defaults are the paper's. */
final class ProtocolArguments {
    private static final int MAX_LIST = 32;

    @Option(
            names = "--flip-angles",
            split = ",",
            paramLabel = "DEG",
            defaultValue = "5,10,20",
            description = "In degrees. Default: ${DEFAULT-VALUE}.")
    private List<Double> flipAnglesDeg;

    @Option(
            names = "--echo-times",
            split = ",",
            paramLabel = "MS",
            defaultValue = "7,15,23,31",
            description = "In ms. Default: ${DEFAULT-VALUE}.")
    private List<Double> echoTimesMs;

    @Option(
            names = "--tr",
            paramLabel = "MS",
            defaultValue = "36",
            description = "The repetition time in ms. Default: ${DEFAULT-VALUE}.")
    private double repetitionTimeMs;

    Protocol read() {
        if (!(repetitionTimeMs > 0 && repetitionTimeMs <= 100_000)) {
            throw new BadInputException("--tr must be above 0 and up to 100000 ms, not " + repetitionTimeMs + ".");
        }
        check("--flip-angles", flipAnglesDeg, 180, "180 degrees");
        check("--echo-times", echoTimesMs, repetitionTimeMs, "the repetition time of " + repetitionTimeMs + " ms");
        // The reader orders both so, and a pattern must fall on the same contrast there.
        return Protocol.of(
                flipAnglesDeg.stream().sorted().toList(),
                repetitionTimeMs,
                echoTimesMs.stream().sorted().toList());
    }

    private static void check(String name, List<Double> values, double limit, String limitText) {
        if (values.isEmpty()
                || values.size() > MAX_LIST
                || values.stream().distinct().count() < values.size()) {
            throw new BadInputException(name + " must list 1 to " + MAX_LIST + " different values.");
        }
        for (double value : values) {
            if (!(value > 0 && value < limit)) {
                throw new BadInputException(name + " must be above 0 and below " + limitText + ", not " + value + ".");
            }
        }
    }
}
