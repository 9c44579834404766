package org.relaxmap.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.bids.LabelNames;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.ScannerFolder;
import picocli.CommandLine.Option;

/** The files that go with a scan: those that calibrate its flip angles, and its labels. */
final class CalibrationArguments {
    @Option(
            names = "--b1",
            paramLabel = "FILE",
            description =
                    "The B1 measurement: a NIfTI map, a DICOM series as a folder or a zip, or an AFI pair. Repeat it for several files.")
    private List<Path> b1 = List.of();

    @Option(
            names = "--double-angle",
            arity = "2",
            paramLabel = "FILE",
            description = "In place of --b1, two NIfTI images: at a flip angle, then at twice that angle.")
    private List<Path> doubleAngle = List.of();

    @Option(names = "--pulse", paramLabel = "FILE", description = "The slab-selective pulse's waveform, as text.")
    private @Nullable Path pulse;

    @Option(
            names = "--labels",
            paramLabel = "FILE",
            description =
                    "A NIfTI label image on any grid, for regions.csv. Its dseg.tsv gives the names; repeat the flag for a table that lies elsewhere.")
    private List<Path> labels = List.of();

    /** @param out hears what was taken from any folder, and what was left */
    Inputs inputs(List<Path> filesAndFolders, PrintWriter out) {
        List<InputFile> map =
                b1.stream().flatMap(path -> InputFile.within(path).stream()).toList();
        List<InputFile> pair = doubleAngle.stream().map(InputFile::of).toList();
        InputFile waveform = pulse == null ? null : InputFile.of(pulse);
        List<InputFile> regions = Stream.concat(
                        labels.stream(),
                        labels.size() == 1 ? LabelNames.tableOf(labels.getFirst()).stream() : Stream.empty())
                .map(InputFile::of)
                .toList();
        List<InputFile> apart = Stream.of(
                        map, pair, regions, Stream.ofNullable(waveform).toList())
                .flatMap(List::stream)
                .toList();
        var found = new ScannerFolder(filesAndFolders, apart, !map.isEmpty() || !pair.isEmpty());
        found.account().forEach(line -> out.println(ProgressBar.printable(line)));
        out.flush();
        return new Inputs(
                found.kspace(),
                Stream.concat(map.stream(), found.b1().stream()).distinct().toList(),
                pair,
                waveform,
                regions);
    }
}
