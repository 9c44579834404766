package org.relaxmap.cli;

import org.relaxmap.mri.BadInputException;
import picocli.CommandLine.Option;

/** How a command that reconstructs uses the machine and the terminal. */
final class RunArguments {
    @Option(names = "--threads", paramLabel = "N", description = "All cores by default. It never changes the maps.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = {"-q", "--quiet"},
            description = "Show no progress.")
    private boolean quiet;

    int threads() {
        if (threads < 1 || threads > 1024) {
            throw new BadInputException("--threads must be from 1 to 1024, not " + threads + ".");
        }
        return threads;
    }

    boolean quiet() {
        return quiet;
    }
}
