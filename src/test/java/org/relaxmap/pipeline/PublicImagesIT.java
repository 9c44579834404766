package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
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
        List<Path> files = Stream.of(echoes("pdw", ECHOES), echoes("t1w", ECHOES), echoes("mtw", 6))
                .flatMap(List::stream)
                .toList();
        // Nothing says which run has the MT pulse.
        Options options = Options.parse("""
                {"flipAnglesDeg": [6, 21, 6], "repetitionTimeMs": 25, "b1Unit": "percent",
                 "echoTimesMs": [2.3, 4.6, 6.9, 9.2, 11.5, 13.8, 16.1, 18.4, 2.3, 4.6, 6.9, 9.2, 11.5, 13.8, 16.1, 18.4,
                                 2.3, 4.6, 6.9, 9.2, 11.5, 13.8]}""");
        Outcome outcome = Pipeline.run(Inputs.of(files, WIAS.resolve("B1map.nii.gz")), options, out, 2, Listener.NONE);
        assertThat(outcome.findings()).noneMatch(finding -> finding.kind() == FindingKind.MOTION_BETWEEN_RUNS);

        float[][] images =
                files.stream().limit(2 * ECHOES).map(PublicImagesIT::values).toArray(float[][]::new);
        float[] b1 = wias("B1map");
        float[] t1 = values(out.resolve("T1map.nii.gz"));
        float[] r2star = values(out.resolve("R2starmap.nii.gz"));
        compare("R1map", i -> t1[i] > 0 ? 1 / t1[i] : 0, i -> plainFit(images, i, b1[i] / 100)[0]);
        compare("R2starmap", i -> r2star[i], i -> plainFit(images, i, b1[i] / 100)[1]);

        float[] saturation = values(out.resolve("MTsat.nii.gz"));
        float[] truth = wias("MTmap");
        float[] mask = wias("mask");
        // Its truth lacks the correction for the MT pulse's own B1.
        double median = new Quantiles(
                        IntStream.range(0, mask.length).filter(i -> mask[i] > 0),
                        i -> saturation[i] * (1 - 0.004 * b1[i]) / 0.6 / truth[i])
                .median();
        System.out.printf("MTsat: median ratio %.3f%n", median);
        assertThat(median).isCloseTo(1, within(0.03));
    }

    /** A voxel that is left out counts with its whole value. */
    private static void compare(String map, IntToDoubleFunction ours, IntToDoubleFunction plain) {
        float[] truth = wias(map);
        float[] mask = wias("mask");
        int[] voxels = IntStream.range(0, mask.length).filter(i -> mask[i] > 0).toArray();
        double error = nrmse(ours, truth, voxels);
        double plainError = nrmse(plain, truth, voxels);
        double median = new Quantiles(IntStream.of(voxels), i -> ours.applyAsDouble(i) / truth[i]).median();
        System.out.printf(
                "%s: NRMSE %.3f, plain fit %.3f; median ratio %.3f, plain fit %.3f%n",
                map,
                error,
                plainError,
                median,
                new Quantiles(IntStream.of(voxels), i -> plain.applyAsDouble(i) / truth[i]).median());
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
        Options options = Options.parse("{\"flipAnglesDeg\": [6, 6, 20], \"repetitionTimeMs\": [28, 28, 18]}");
        Pipeline.run(Inputs.of(List.of(QMRLAB.resolve("mt_sat.nii.gz")), null), options, out, 2, Listener.NONE);
        Volume saturation = Nifti.read(out.resolve("MTsat.nii.gz"));
        Volume t1 = Nifti.read(out.resolve("T1map.nii.gz"));
        JsonNode probes =
                JsonMapper.shared().readTree(QMRLAB.resolve("mt_sat.json")).get("probes");
        assertThat(probes).hasSize(8);
        for (JsonNode probe : probes) {
            int x = probe.get("x").intValue();
            int y = probe.get("y").intValue();
            double t1Ratio = t1.at(x, y, 0) / probe.at("/expected/T1").doubleValue();
            double saturationRatio =
                    saturation.at(x, y, 0) / probe.at("/expected/MTSAT").doubleValue();
            System.out.printf("Over qMRLab's: T1 %.4f, MTsat %.4f%n", t1Ratio, saturationRatio);
            // qMRLab takes the small-angle form of the signal.
            assertThat(t1Ratio).isBetween(0.98, 1.0);
            assertThat(saturationRatio).isBetween(0.99, 1.03);
        }
    }
}
