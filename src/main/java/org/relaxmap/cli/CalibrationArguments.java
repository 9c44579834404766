package org.relaxmap.cli;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Inputs;
import picocli.CommandLine.Option;

/** The files that calibrate a scan's flip angles. */
final class CalibrationArguments {
    @Option(names = "--b1", paramLabel = "FILE", description = "A B1 map, as NIfTI on any grid.")
    private @Nullable Path b1;

    @Option(
            names = "--double-angle",
            arity = "2",
            paramLabel = "FILE",
            description = "In place of --b1, two NIfTI images: at a flip angle, then at twice that angle.")
    private List<Path> doubleAngle = List.of();

    @Option(names = "--pulse", paramLabel = "FILE", description = "The slab-selective pulse's waveform, as text.")
    private @Nullable Path pulse;

    Inputs inputs(List<Path> kspace) {
        return new Inputs(
                kspace.stream().map(InputFile::of).toList(),
                b1 == null ? null : InputFile.of(b1),
                doubleAngle.stream().map(InputFile::of).toList(),
                pulse == null ? null : InputFile.of(pulse));
    }
}
