package org.relaxmap.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** What every command tells its user through. */
abstract class Subcommand implements Callable<Integer> {
    @Spec
    CommandSpec spec;

    PrintWriter stdout() {
        return spec.commandLine().getOut();
    }

    PrintWriter stderr() {
        return spec.commandLine().getErr();
    }

    void warn(String text) {
        stderr().println("Warning: " + ProgressBar.printable(text));
    }

    void list(List<Path> files) {
        files.forEach(file -> stdout().println("  " + file));
    }
}
