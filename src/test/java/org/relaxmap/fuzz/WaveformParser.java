package org.relaxmap.fuzz;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Pipeline;

/** Checks a job whose pulse is the input. */
final class WaveformParser implements Parser {
    private static final Options OPTIONS = Options.parse("{\"pulse\": {\"slabThicknessMm\": 20}}");

    private final Path pulse;
    private final Inputs inputs;

    WaveformParser(Path folder) throws IOException {
        pulse = folder.resolve("pulse");
        Path scan = Files.write(folder.resolve("scan"), SeedScan.SLAB.stream(SeedScan.SLAB.header()));
        inputs = new Inputs(List.of(InputFile.of(scan)), List.of(), List.of(), new InputFile(pulse, "pulse", null));
    }

    @Override
    public List<byte[]> seeds() {
        return List.of(
                gaussian("", "%2$.3f").getBytes(UTF_8),
                gaussian("# Gaussian\ntime_us,amplitude,phase_deg\n", "%d,%.3e,0")
                        .getBytes(UTF_8),
                gaussian("sep=;\n\"real\";\"imaginary\"\n", "%2$.3f;0")
                        .replace('.', ',')
                        .getBytes(UTF_8),
                gaussian("t (ms)\tB1 [uT]\n", "%d\t%.3f").getBytes(UTF_16));
    }

    private static String gaussian(String header, String row) {
        return IntStream.range(0, 17)
                .mapToObj(i -> String.format(Locale.ROOT, row, i, Math.exp(-(i - 8) * (i - 8) / 12.0)))
                .collect(Collectors.joining("\n", header, "\n"));
    }

    @Override
    public boolean accepts(byte[] input) throws IOException {
        Files.write(pulse, input);
        return Parser.givesResult(() -> Pipeline.check(inputs, OPTIONS) != null);
    }
}
