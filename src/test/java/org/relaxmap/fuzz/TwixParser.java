package org.relaxmap.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.formats.raw.scan.RawReader;
import org.relaxmap.formats.twix.DatFile;
import org.relaxmap.formats.twix.Twix;

/** Opens a Siemens raw file and reads every line of it. */
record TwixParser(Path folder) implements Parser {
    @Override
    public List<byte[]> seeds() {
        return DatFile.seeds();
    }

    @Override
    public boolean accepts(byte[] input) throws IOException {
        Path file = Files.write(folder.resolve("scan"), input);
        var reader = new RawReader(List.of(new Twix()), RawReader.Amendment.NONE);
        return Parser.givesResult(() -> {
            try (OpenScan open = reader.open(List.of(file), List.of("scan"), ReadOptions.NONE, () -> {})) {
                return ScanParser.isSound(open);
            }
        });
    }
}
