package org.relaxmap.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.relaxmap.formats.pulseq.Interpreter;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.pattern.Scheme;

/** Opens a scan whose Pulseq file is the input. The scan holds no hash, or every change would be refused at once. */
final class SequenceParser implements Parser {
    private final String played = Interpreter.smallSequence(Scheme.U1, 6);
    private final Path sequence;
    private final Interpreter scanner;

    SequenceParser(Path folder) throws IOException {
        sequence = Files.writeString(folder.resolve("sequence"), played);
        scanner = new Interpreter(sequence).withoutStamp();
    }

    @Override
    public List<byte[]> seeds() {
        String unsigned = Interpreter.unsigned(played);
        // Without its long lists of samples, most changes fall on the blocks and the events.
        String shapes =
                "[SHAPES]\nshape_id 1\nnum_samples 1200\n1\n0\n0\n1197\nshape_id 2\nnum_samples 1200\n0\n0\n1198\n";
        String packed = unsigned.substring(0, unsigned.indexOf("[SHAPES]")) + shapes;
        return List.of(
                played.getBytes(UTF_8),
                packed.replaceAll("(?m)^(\\d+) (\\d+)\\d\\.\\d+ 1 2 0 ", "$1 $2 1 2 0 ")
                        .getBytes(UTF_8));
    }

    @Override
    public boolean accepts(byte[] input) throws IOException {
        Files.write(sequence, input);
        return Parser.givesResult(() -> {
            try (OpenScan open = scanner.open(ReadOptions.NONE, sequence)) {
                return ScanParser.isSound(open)
                        && open.slab().stream().allMatch(slab -> Double.isFinite(slab.cyclesPerMm()));
            }
        });
    }
}
