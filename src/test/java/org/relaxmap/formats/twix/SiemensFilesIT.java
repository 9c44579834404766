package org.relaxmap.formats.twix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.PulseqStamp;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Pipeline;

/** Files from real Siemens scanners and from the independent simulator, judged by other programs. */
class SiemensFilesIT {
    private static final Path SHARED = Path.of("..", "shared");
    private static final Path DATA = SHARED.resolve("data/twix");

    @TempDir
    Path folder;

    private static Measurement scanIn(RawFile file) {
        return new Twix().read(file, new Budget(() -> {}), new Notes()).getFirst();
    }

    /** BART cannot read the file from XA. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            trio_flash.dat, 256, 256, 4
            skyra_gre.dat, 320, 160, 2
            pulseq_02_GRE_3echoes.dat, 256, 768, 1
            pulseq_03_GRE_3echoes_bipolar.dat, 256, 768, 1
            """)
    void theSamplesAreThoseThatBartReads(String name, int length, int lines, int coils) throws IOException {
        // BART reads on past the record that ends the measurement.
        byte[] bytes = Files.readAllBytes(DATA.resolve(name));
        Path padded = Files.write(folder.resolve(name), Arrays.copyOf(bytes, bytes.length + 4096));
        OutsideTool.run("bart", "twixread", "-x", length, "-y", lines, "-c", coils, padded, folder.resolve("k"))
                .succeeded();
        FloatBuffer expected = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("k.cfl")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        try (var file = new RawFile(DATA.resolve(name), name)) {
            Measurement scan = scanIn(file);
            assertThat(scan.records().size()).isEqualTo(lines);
            for (int record = 0; record < lines; record++) {
                int line = scan.records().column(Counter.KSPACE_ENCODING_STEP_1).get(record);
                float[] samples = new float[2 * coils * length];
                for (int coil = 0; coil < coils; coil++) {
                    expected.get(2 * length * (coil * lines + line), samples, 2 * length * coil, 2 * length);
                }
                assertThat(scan.samples(record)).isEqualTo(samples);
            }
        }
    }

    @Test
    void anXaHeaderNamesItsPatientStudyCoilsAndSequence() {
        try (var file = new RawFile(DATA.resolve("cimax_flash.dat"), "cimax")) {
            MeasurementHeader header = scanIn(file).header();

            assertThat(header.model()).contains("MAGNETOM Cima.X");
            assertThat(header.identity().patientName()).isEqualTo("ISMRM^DS-Test");
            assertThat(header.identity().studyInstanceUid()).endsWith(".30000024020211075500200000009");
            assertThat(header.identity().studyDate()).isEqualTo("20240206");
            assertThat(header.coilLabels()).hasSize(16).startsWith("HeadNeck_20_TCS:H12", "HeadNeck_20_TCS:H11");
            assertThat(header.pulseq())
                    .contains(new PulseqStamp("2D_FLASH_B1_SL.seq", "071c3aa99820f98f1757189655357187"));
        }
    }

    private Path reconstruct(String name, List<Path> files, Path b1, String options) {
        Path out = folder.resolve(name + "-maps");
        Outcome outcome = Pipeline.run(Inputs.of(files, b1), Options.parse(options), out, 2, Listener.NONE);
        assertThat(outcome.verdict()).as("%s", outcome.findings()).isEqualTo(Verdict.GOOD);
        return out;
    }

    private Volume image(String name) {
        return Nifti.read(reconstruct(name, List.of(DATA.resolve(name)), null, "{\"method\": \"lsq\"}")
                .resolve("images.nii.gz"));
    }

    /** Each object fills the middle rows and leaves the first ones empty, which a misplaced line would undo. */
    @ParameterizedTest
    @CsvSource({"skyra_gre.dat, 160, 1.25", "cimax_flash.dat, 128, 2"})
    void aRealFileGivesAnImage(String name, int size, double pixelMm) {
        Volume image = image(name);
        double[] values = doubles(image);

        assertThat(image.geometry().shape()).isEqualTo(new Shape(size, size, 1));
        assertThat(image.geometry().voxelSizeMm().x()).isCloseTo(pixelMm, within(1e-4));
        assertThat(Arrays.stream(values, size * size / 2, size * (size / 2 + 2)).sum())
                .isGreaterThan(5 * Arrays.stream(values, 0, 2 * size).sum());
    }

    @Test
    void theEchoPlanarScanIsRefused() {
        assertThatThrownBy(() -> image("skyra_epi.dat"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("EPI");
    }

    /** Only the finest detail is compared, so that a shift by one pixel shows. */
    @Test
    void theImageLiesWhereTheScannersOwnDoes() throws IOException {
        Path dicom = Files.createDirectory(folder.resolve("dicom"));
        Files.copy(DATA.resolve("trio_flash.dcm"), dicom.resolve("image.dcm"));
        OutsideTool.run("dcm2niix", "-f", "scanner", "-o", folder, dicom).succeeded();
        Volume scanner = Nifti.read(folder.resolve("scanner.nii"));
        Volume ours = image("trio_flash.dat");
        Geometry grid = ours.geometry();
        var shifted = new Geometry(
                grid.shape(), grid.originMm().plus(grid.stepXMm()), grid.stepXMm(), grid.stepYMm(), grid.stepZMm());

        assertThat(Math.abs(scanner.geometry().indicesOf(grid.centreMm()).z())).isLessThan(0.01);
        assertThat(detailCorrelation(ours, scanner)).isGreaterThan(0.8);
        assertThat(detailCorrelation(new Volume(shifted, ours.values()), scanner))
                .isLessThan(0.4);
    }

    private static double detailCorrelation(Volume ours, Volume scanner) {
        return new PearsonsCorrelation().correlation(detail(ours.resampledTo(scanner.geometry())), detail(scanner));
    }

    private static double[] detail(Volume image) {
        double[] values = doubles(image);
        int nx = image.geometry().shape().nx();
        return IntStream.range(nx, values.length - nx)
                .mapToDouble(i -> 4 * values[i] - values[i - 1] - values[i + 1] - values[i - nx] - values[i + nx])
                .toArray();
    }

    private static double[] doubles(Volume volume) {
        return IntStream.range(0, volume.values().length)
                .mapToDouble(i -> volume.values()[i])
                .toArray();
    }

    @Test
    void aSimulatedScanGivesTheSameMapsAsInIsmrmrd() throws IOException {
        Path siemens = simulatedMaps("twix", "--twix");
        Path ismrmrd = simulatedMaps("ismrmrd", "--per-flip --oversample");

        for (String map : List.of("T1map.nii.gz", "R2starmap.nii.gz", "PDmap.nii.gz")) {
            Volume actual = Nifti.read(siemens.resolve(map));
            Volume expected = Nifti.read(ismrmrd.resolve(map));
            assertThat(actual.geometry().shape()).isEqualTo(expected.geometry().shape());
            Vec3 apart = actual.geometry().originMm().minus(expected.geometry().originMm());
            assertThat(apart.length()).isLessThan(1e-3);
            double[] a = doubles(actual);
            double[] b = doubles(expected);
            double error = IntStream.range(0, a.length)
                    .mapToDouble(i -> Math.abs(a[i] - b[i]))
                    .sum();
            assertThat(error).as(map).isLessThan(1e-4 * Arrays.stream(b).sum());
        }
    }

    private Path simulatedMaps(String name, String flags) throws IOException {
        Path scan = folder.resolve(name);
        OutsideTool.run(Stream.concat(
                                Stream.of("/usr/bin/python3", SHARED.resolve("yardstick/make_scan.py"), scan),
                                Stream.of((flags + " --size tiny --bipolar --oblique --partial 0.875").split(" ")))
                        .toArray())
                .succeeded();
        try (Stream<Path> files = Files.list(scan)) {
            return reconstruct(
                    name,
                    files.filter(file -> file.toString().contains("scan_flip")).toList(),
                    scan.resolve("b1.nii.gz"),
                    "{\"method\": \"lsq\", \"spoiling\": false}");
        }
    }
}
