package org.relaxmap.cli;

import org.relaxmap.numerics.Shape;
import picocli.CommandLine.Option;

/** The grid of a scan to be planned. The default is the paper's. */
final class GridArgument {
    @Option(
            names = "--matrix",
            paramLabel = "YxZ",
            defaultValue = "232x96",
            converter = Converters.Grid.class,
            description = "The ky-kz grid. Default: ${DEFAULT-VALUE}.")
    private Shape matrix;

    Shape read() {
        return matrix;
    }
}
