package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.CONTRAST;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.KSPACE_ENCODE_STEP_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.engine.Engine;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Observer;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Pipeline;

/** Files from real scanners and other programs. */
class PublicScansIT {
    private static final Path DATA = Path.of("..", "shared", "data");
    private static final int SIZE = 256;

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(textBlock = """
            ismrmrd/bonn_b0mapping_images_only.h5, only reconstructed images
            ismrmrd/bonn_gre_b0mapping_metadata_only.h5, no samples
            ismrmrd/jemris_spiral.h5, non-Cartesian
            ismrmrd/koma_signal.mrd, non-Cartesian
            not-ismrmrd/ge_ScanArchive_GRE.h5, GE ScanArchive
            """)
    void whatCannotBeReconstructedIsNamed(String file, String words) {
        Reading.of(DATA.resolve(file)).isRefused(words);
    }

    /** Each object fills the middle rows and leaves the first ones empty, which aliasing or a misplaced centre would undo. */
    @ParameterizedTest
    @CsvSource({"siemens_SNR_R3.h5, 192, 144", "sirf_grappa2_1rep.h5, 256, 256", "mrireco_acq.h5, 256, 256"})
    void theOthersGiveAGoodImage(String file, int nx, int ny) {
        Outcome outcome = Pipeline.run(
                Inputs.of(List.of(DATA.resolve("ismrmrd").resolve(file)), null),
                Options.NONE,
                folder,
                2,
                Listener.NONE);
        assertThat(outcome.verdict()).as("%s", outcome.findings()).isEqualTo(Verdict.GOOD);
        Volume image = Nifti.read(folder.resolve("images.nii.gz"));
        assertThat(image.geometry().shape()).isEqualTo(new Shape(nx, ny, 1));
        assertThat(meanOfRows(image, ny / 2 - 8, ny / 2 + 8)).isGreaterThan(5 * meanOfRows(image, 0, 8));
    }

    private static double meanOfRows(Volume image, int first, int end) {
        int nx = image.geometry().shape().nx();
        return Arrays.stream(doubles(image), first * nx, end * nx).average().orElseThrow();
    }

    /** A Pulseq scan of a phantom on a Prisma, with the records of its twix file as ISMRMRD. */
    private static Draft twix(String name, boolean flagSecondEcho) throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(
                        Files.readAllBytes(DATA.resolve("twix").resolve(name)))
                .order(ByteOrder.LITTLE_ENDIAN);
        var protocol = Protocol.of(List.of(10.0), 21, List.of(4.0, 9.0, 15.0));
        Draft draft = new Draft(Toy.scan(new Shape(SIZE, SIZE, 1), 1, protocol))
                .vendor("SIEMENS")
                .keep(_ -> false);
        for (int record = 0; record < 3 * SIZE; record++) {
            var line = new Line(1, new float[2 * SIZE])
                    .set(KSPACE_ENCODE_STEP_1, record / 3)
                    .set(CONTRAST, record % 3);
            bytes.position(733_888 + 2272 * record + 224).asFloatBuffer().get(line.samples);
            draft.lines.add(flagSecondEcho && line.echo() == 1 ? line.flag(22) : line);
        }
        return draft;
    }

    private Reconstruction reconstruct(Reading reading) {
        return reconstruct(reading, Method.AMP_PE);
    }

    private Reconstruction reconstruct(Reading reading, Method method) {
        try (OpenScan open = reading.open()) {
            return Engine.reconstruct(
                    open.scan(),
                    null,
                    Options.parse("{\"saveImages\": true}").settings(2).withMethod(method),
                    Observer.NONE);
        }
    }

    @Test
    void theRealBipolarScanAgreesWithTheMonopolarOne() throws IOException {
        String bipolar = "pulseq_03_GRE_3echoes_bipolar.dat";
        Reconstruction expected = reconstruct(Reading.written(folder, twix("pulseq_02_GRE_3echoes.dat", false)));
        Reconstruction flagged = reconstruct(Reading.written(folder, twix(bipolar, true)));
        Reading unflagged = Reading.written(folder, twix(bipolar, false)).isRefused("mirror image", "bipolar");

        assertThat(correlation(flagged.images().get(1), expected.images().get(1)))
                .isGreaterThan(0.97);
        assertThat(List.of(expected, flagged))
                .allSatisfy(result ->
                        assertThat(result.verdict()).as("%s", result.findings()).isEqualTo(Verdict.GOOD));
        assertThat(medianR2star(flagged, expected)).isCloseTo(medianR2star(expected, expected), within(0.3));
        assertThat(reconstruct(unflagged.with("'bipolar': true"))
                        .images()
                        .get(1)
                        .values())
                .isEqualTo(flagged.images().get(1).values());
        // By least squares, since a prior across the echoes would draw the mirrored one towards the others.
        assertThat(correlation(
                        reconstruct(unflagged.with("'bipolar': false"), Method.LSQ)
                                .images()
                                .get(1),
                        expected.images().get(1)))
                .isLessThan(0.8);
    }

    private static double correlation(Volume a, Volume b) {
        return new PearsonsCorrelation().correlation(doubles(a), doubles(b));
    }

    private static double[] doubles(Volume volume) {
        return IntStream.range(0, volume.values().length)
                .mapToDouble(i -> volume.values()[i])
                .toArray();
    }

    /** Where the reference's first echo is brighter than its mean. */
    private static double medianR2star(Reconstruction result, Reconstruction reference) {
        double[] echo = doubles(reference.images().getFirst());
        double mean = Arrays.stream(echo).average().orElseThrow();
        float[] r2star = result.maps().get(MapKind.R2STAR).values();
        double[] inside = IntStream.range(0, echo.length)
                .filter(i -> echo[i] > mean)
                .mapToDouble(i -> r2star[i])
                .sorted()
                .toArray();
        return inside[inside.length / 2];
    }
}
