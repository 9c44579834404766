package org.relaxmap.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.relaxmap.formats.ismrmrd.Ismrmrd;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.KSpace;

/**
 * Opens a scan and reads every line of it.
 *
 * @param seed the part of a scan that is fuzzed
 * @param toFile makes a whole file of that part
 */
record ScanParser(Path folder, Part seed, UnaryOperator<byte[]> toFile) implements Parser {
    interface Part {
        byte[] of(SeedScan scan, Path scratchFile) throws IOException;
    }

    @Override
    public List<byte[]> seeds() throws IOException {
        List<byte[]> seeds = new ArrayList<>();
        for (SeedScan scan : SeedScan.ALL) {
            seeds.add(seed.of(scan, folder.resolve("scan")));
        }
        return seeds;
    }

    @Override
    public boolean accepts(byte[] input) throws IOException {
        Path file = Files.write(folder.resolve("scan"), toFile.apply(input));
        return Parser.givesResult(() -> {
            try (OpenScan open = Ismrmrd.open(List.of(file), ReadOptions.NONE)) {
                return isSound(open);
            }
        });
    }

    static boolean isSound(OpenScan open) {
        return NiftiParser.isSound(open.scan().geometry())
                && open.scan().slabs().stream()
                        .allMatch(slab ->
                                isFinite(slab.kspace()) && (slab.reference() == null || isFinite(slab.reference())));
    }

    private static boolean isFinite(KSpace kspace) {
        int nz = kspace.shape().nz();
        float[] samples = new float[2 * kspace.coils() * kspace.shape().nx()];
        for (int contrast = 0; contrast < kspace.samplings().size(); contrast++) {
            for (int line : kspace.samplings().get(contrast).lines()) {
                kspace.read(contrast, line / nz, line % nz, samples);
                if (!Parser.allFinite(samples)
                        || Double.isInfinite(kspace.timeSeconds(contrast, line / nz, line % nz))) {
                    return false;
                }
            }
        }
        return true;
    }
}
