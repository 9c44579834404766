package org.relaxmap.formats.ismrmrd.write;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.ismrmrd.Ismrmrd;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.pipeline.Options;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

class ScanWriterTest {
    private static final ReadOptions DEFAULTS = Options.NONE.reading();

    @TempDir
    private Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theReaderGetsBackTheScanThatWasWritten(boolean perFlip) {
        var simulation = new Simulation(TinyScan.SCENARIO.withOblique(true).withOversampling(true));
        Scan written = simulation.scan();
        try (OpenScan open = Ismrmrd.open(
                TinyScan.write(simulation, folder, perFlip).kspace().reversed(), DEFAULTS)) {
            Scan read = open.scan();
            assertThat(open.warnings()).isEmpty();
            assertThat(read.protocol()).isEqualTo(written.protocol());
            assertThat(read.geometry().shape()).isEqualTo(written.geometry().shape());
            assertThat(read.geometry()
                            .originMm()
                            .minus(written.geometry().originMm())
                            .length())
                    .isLessThan(1e-3);
            assertThat(read.geometry()
                            .positionMm(7, 31, 23)
                            .minus(written.geometry().positionMm(7, 31, 23))
                            .length())
                    .isLessThan(1e-3);
            assertThat(read.noise().values())
                    .containsExactly(
                            written.noise().values(),
                            within(2e-3 * written.noise().values()[0]));
            KSpace before = written.slabs().getFirst().kspace();
            KSpace after = read.slabs().getFirst().kspace();
            assertThat(after.samplings()).isEqualTo(before.samplings());
            float[] expected = new float[2 * before.coils() * before.shape().nx()];
            float[] actual = expected.clone();
            for (int contrast = 0; contrast < 12; contrast++) {
                for (int line : before.samplings().get(contrast).lines()) {
                    before.read(contrast, line / 24, line % 24, expected);
                    after.read(contrast, line / 24, line % 24, actual);
                    assertThat(actual).isEqualTo(expected);
                }
            }
        }
    }

    @Test
    void textInTheHeaderStaysText() throws IOException {
        var identity = new Identity(
                "Müller^<b>&amp;",
                "7",
                "19800229",
                "F",
                "HFS",
                "2.25.1",
                "s",
                "20260115",
                "093000",
                "</x>",
                "12",
                "Who^Dr",
                "2.25.2");
        Path file = folder.resolve("scan.h5");
        new ScanWriter(TinyScan.SIMULATION.scan(), List.of(), identity).write(file);
        try (OpenScan open = Ismrmrd.open(List.of(file), DEFAULTS)) {
            assertThat(open.identity()).usingRecursiveComparison().isEqualTo(identity);
        }
    }

    @Test
    void aFailedWriteLeavesTheEarlierFileAndNothingElse() throws IOException {
        Path file = Files.writeString(folder.resolve("scan.h5"), "earlier");
        assertThatThrownBy(() -> TinyScan.SIMULATION.writeScan(folder, false, done -> {
                    if (done > 0.5) {
                        throw new IllegalStateException("stopped");
                    }
                }))
                .hasMessage("stopped");
        assertThat(file).hasContent("earlier");
        assertThat(folder.toFile().list()).containsExactly("scan.h5");
    }
}
