package org.relaxmap.formats.twix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.formats.raw.scan.RawReader;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;

/** Writes Siemens files and opens them. */
abstract class TwixCase {
    static final int NX = 8;
    static final int NY = 16;
    static final int NZ = 10;

    @TempDir
    Path folder;

    private final List<OpenScan> opened = new ArrayList<>();

    @AfterEach
    void close() {
        opened.forEach(OpenScan::close);
    }

    static DatFile slab(double flipDeg) {
        return DatFile.gradientEcho(flipDeg, NX, NY, NZ);
    }

    OpenScan open(byte[]... files) {
        try {
            Path own = Files.createTempDirectory(folder, "scan");
            List<Path> paths = new ArrayList<>();
            for (byte[] file : files) {
                paths.add(Files.write(own.resolve("meas" + (paths.size() + 1) + ".dat"), file));
            }
            return open(paths);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    OpenScan open(List<Path> paths) {
        List<String> names =
                paths.stream().map(path -> String.valueOf(path.getFileName())).toList();
        opened.add(new RawReader(List.of(new Twix()), RawReader.Amendment.NONE)
                .open(paths, names, ReadOptions.NONE, () -> {}));
        return opened.getLast();
    }

    void assertRefused(byte[] file, String... words) {
        assertThatThrownBy(() -> open(file))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(words);
    }

    static KSpace kspace(OpenScan open) {
        return open.scan().slabs().getFirst().kspace();
    }

    /** With the Fourier sign undone, as a file stores it. */
    static float[] stored(KSpace kspace, int contrast, int ky, int kz) {
        float[] samples = new float[2 * kspace.coils() * kspace.shape().nx()];
        kspace.read(contrast, ky, kz, samples);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (i % 2 == 0 ? samples[i] : -samples[i]) + 0f;
        }
        return samples;
    }

    /** Every line that was read is the one that {@link DatFile} made for its place. */
    static void assertLinesInPlace(OpenScan open) {
        KSpace kspace = kspace(open);
        int nz = kspace.shape().nz();
        var contrasts = open.scan().protocol().contrasts();
        for (int contrast = 0; contrast < contrasts.size(); contrast++) {
            assertThat(kspace.samplings().get(contrast).lines()).isNotEmpty();
            for (int line : kspace.samplings().get(contrast).lines()) {
                assertThat(stored(kspace, contrast, line / nz, line % nz))
                        .isEqualTo(DatFile.samples(
                                contrasts.get(contrast).flipAngleDeg(), contrast % 2, line / nz, line % nz, 2 * NX));
            }
        }
    }
}
