package org.relaxmap.cli;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;
import picocli.CommandLine.Option;

/** The protocol of a scan to be planned or simulated. The defaults are the paper's. */
final class ProtocolArguments {
    private static final int MAX_LIST = 32;
    private static final int MAX_TIME_MS = 100_000;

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
            split = ",",
            paramLabel = "MS",
            defaultValue = "36",
            description = "The repetition time in ms, or one for each of the flip angles. Default: ${DEFAULT-VALUE}.")
    private List<Double> repetitionTimesMs;

    Protocol read() {
        Protocol protocol = readAsAsked();
        double shortestMs = Collections.min(repetitionTimesMs);
        check("--echo-times", echoTimesMs, shortestMs, "the repetition time of " + shortestMs + " ms");
        return protocol;
    }

    /** For a caller that judges for itself whether the echoes fit into the repetition time. */
    Protocol readAsAsked() {
        for (double timeMs : repetitionTimesMs) {
            if (!(timeMs > 0 && timeMs <= MAX_TIME_MS)) {
                throw new BadInputException(
                        "--tr must be above 0 and up to " + MAX_TIME_MS + " ms, not " + timeMs + ".");
            }
        }
        check("--flip-angles", flipAnglesDeg, 180, "180 degrees");
        check("--echo-times", echoTimesMs, MAX_TIME_MS, MAX_TIME_MS + " ms");
        if (repetitionTimesMs.size() != 1 && repetitionTimesMs.size() != flipAnglesDeg.size()) {
            throw new BadInputException("--tr must be one time, or one for each of the " + flipAnglesDeg.size()
                    + " flip angles, not " + repetitionTimesMs.size() + ".");
        }
        // The reader orders both so, and a pattern must fall on the same contrast there.
        List<Double> echoes = echoTimesMs.stream().sorted().toList();
        return new Protocol(IntStream.range(0, flipAnglesDeg.size())
                .mapToObj(i -> new Excitation(
                        flipAnglesDeg.get(i), repetitionTimesMs.get(i % repetitionTimesMs.size()), echoes))
                .sorted(Comparator.comparingDouble(Excitation::flipAngleDeg))
                .toList());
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
