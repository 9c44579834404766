package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Quantiles;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Images that others made, with their truth or their expected values. Neither set has sidecars or an affine. */
class PublicImagesIT {
    private static final Path WIAS = Path.of("../shared/data/mpm-wias");
    private static final Path QMRLAB = Path.of("../shared/data/qmrlab");
    private static final int ECHOES = 8;

    @TempDir
    Path out;

    private static List<Volume> volumes(Path file) {
        List<Volume> volumes = new ArrayList<>();
        Nifti.forEach(file, file.toString(), (volume, _) -> volumes.add(volume));
        return volumes;
    }

    private static float[] values(Path file) {
        return volumes(file).getFirst().values();
    }

    private static float[] wias(String name) {
        return values(WIAS.resolve(name + ".nii.gz"));
    }

    private static List<Path> echoes(String run, int count) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(echo -> WIAS.resolve(run + "_" + echo + ".nii.gz"))
                .toList();
    }

    @Test
    void theWiasBlockIsNearerItsTruthThanAPlainFitAndLiesStill() {
        List<Path> files = Stream.of("pdw", "t1w")
                .flatMap(run -> echoes(run, ECHOES).stream())
                .toList();
        Options options = Options.parse("""
                {"flipAnglesDeg": [6, 21], "repetitionTimeMs": 25, "b1Unit": "percent",
                 "echoTimesMs": [2.3, 4.6, 6.9, 9.2, 11.5, 13.8, 16.1, 18.4]}""");
        Outcome outcome = Pipeline.run(Inputs.of(files, WIAS.resolve("B1map.nii.gz")), options, out, 2, Listener.NONE);
        assertThat(outcome.findings()).noneMatch(finding -> finding.kind() == FindingKind.MOTION_BETWEEN_RUNS);

        float[][] images = files.stream().map(PublicImagesIT::values).toArray(float[][]::new);
        float[] b1 = wias("B1map");
        float[] t1 = values(out.resolve("T1map.nii.gz"));
        float[] r2star = values(out.resolve("R2starmap.nii.gz"));
        compare("R1map", i -> t1[i] > 0 ? 1 / t1[i] : 0, i -> plainFit(images, i, b1[i] / 100)[0]);
        compare("R2starmap", i -> r2star[i], i -> plainFit(images, i, b1[i] / 100)[1]);
    }

    /** A voxel that is left out counts with its whole value. */
    private static void compare(String map, IntToDoubleFunction ours, IntToDoubleFunction plain) {
        float[] truth = wias(map);
        float[] mask = wias("mask");
        int[] voxels = IntStream.range(0, mask.length).filter(i -> mask[i] > 0).toArray();
        double error = nrmse(ours, truth, voxels);
        double plainError = nrmse(plain, truth, voxels);
        double median = new Quantiles(IntStream.of(voxels), i -> ours.applyAsDouble(i) / truth[i]).median();
        System.out.printf("%s: NRMSE %.3f, plain fit %.3f, median ratio %.3f%n", map, error, plainError, median);
        assertThat(error).isLessThan(0.8 * plainError);
        assertThat(median).isCloseTo(1, within(0.06));
    }

    private static double nrmse(IntToDoubleFunction map, float[] truth, int[] voxels) {
        return Math.sqrt(IntStream.of(voxels)
                        .mapToDouble(i -> Math.pow(map.applyAsDouble(i) - truth[i], 2))
                        .sum()
                / IntStream.of(voxels)
                        .mapToDouble(i -> (double) truth[i] * truth[i])
                        .sum());
    }

    /** R1 and R2*, from straight lines of one slope through the logarithms, and Ernst's equation at their intercepts. */
    private static double[] plainFit(float[][] images, int voxel, double b1) {
        SimpleRegression[] runs = {new SimpleRegression(), new SimpleRegression()};
        for (int c = 0; c < images.length; c++) {
            runs[c / ECHOES].addData(0.0023 * (c % ECHOES + 1), Math.log(images[c][voxel]));
        }
        double r2star = -(runs[0].getSlope() + runs[1].getSlope()) / 2;
        double middle = 0.0023 * (ECHOES + 1) / 2;
        double ratio = Math.exp(runs[1].predict(middle) - runs[0].predict(middle));
        double low = Math.toRadians(6 * b1);
        double high = Math.toRadians(21 * b1);
        double e1 = (ratio / Math.sin(high) - 1 / Math.sin(low)) / (ratio / Math.tan(high) - 1 / Math.tan(low));
        return new double[] {-Math.log(e1) / 0.025, r2star};
    }

    @Test
    void qmrlabsSliceGivesItsExpectedValues() throws IOException {
        Path file = out.resolve("slice.nii.gz");
        Nifti.write(Files.newOutputStream(file), volumes(QMRLAB.resolve("mt_sat.nii.gz")), "", _ -> {});
        Files.writeString(out.resolve("slice.json"), """
                {"FlipAngle": [6, 6, 20], "RepetitionTimeExcitation": [0.028, 0.028, 0.018], "MTState": [true, false, false]}""");
        Path maps = out.resolve("maps");
        Pipeline.run(Inputs.of(List.of(file), null), Options.NONE, maps, 2, Listener.NONE);
        Volume t1 = Nifti.read(maps.resolve("T1map.nii.gz"));
        JsonNode probes =
                JsonMapper.shared().readTree(QMRLAB.resolve("mt_sat.json")).get("probes");
        assertThat(probes).hasSize(8);
        for (JsonNode probe : probes) {
            double ours = t1.at(probe.get("x").intValue(), probe.get("y").intValue(), 0);
            double expected = probe.at("/expected/T1").doubleValue();
            System.out.printf("T1 %.4f, qMRLab %.4f%n", ours, expected);
            // qMRLab takes the small-angle form of the signal.
            assertThat(ours).isCloseTo(expected, withinPercentage(3));
        }
    }
}
