package org.relaxmap.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import org.relaxmap.engine.DivergedException;
import org.relaxmap.mri.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.ExitCode;

/** Turns what a command threw into one line for the user and an exit status. */
final class Failures {
    private Failures() {}

    static int report(Throwable thrown, PrintWriter err) {
        boolean wrapper = thrown instanceof UncheckedIOException || thrown instanceof CommandLine.ExecutionException;
        Throwable failure = wrapper ? Objects.requireNonNullElse(thrown.getCause(), thrown) : thrown;
        err.println("relaxmap: " + ProgressBar.printable(describe(failure)));
        if (System.getenv("RELAXMAP_DEBUG") != null) {
            thrown.printStackTrace(err);
        }
        return switch (failure) {
            case BadInputException _, NoSuchFileException _, FileAlreadyExistsException _ -> ExitCode.USAGE;
            default -> ExitCode.SOFTWARE;
        };
    }

    static String describe(Throwable failure) {
        String message = Objects.requireNonNullElse(
                failure.getMessage(), failure.getClass().getSimpleName());
        return switch (failure) {
            case BadInputException _, DivergedException _, IllegalStateException _ -> message;
            case UncheckedIOException e -> describe(Objects.requireNonNull(e.getCause()));
            case NoSuchFileException e -> e.getFile() + " does not exist.";
            case AccessDeniedException e -> "No permission to use " + e.getFile() + ".";
            case FileAlreadyExistsException e -> e.getFile() + " is in the way. Move it, or choose another name.";
            case IOException _ -> "Could not read or write: " + message;
            case OutOfMemoryError _ ->
                "Out of memory, with a heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                        + " MiB. Allow more, as in RELAXMAP_JAVA_OPTS=-Xmx16g.";
            default -> "Unexpected failure: " + message + ". Set RELAXMAP_DEBUG=1 to see where it arose.";
        };
    }
}
