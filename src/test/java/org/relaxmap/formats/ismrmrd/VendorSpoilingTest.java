package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.engine.tissue.SpoilingCorrection;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

/** The spoiling that a job takes from the header's vendor, on the MPM protocol. */
class VendorSpoilingTest {
    private static final Scenario IDEAL = Scenario.of(new Shape(24, 24, 1), 2)
            .withProtocol(Protocol.of(List.of(6.0, 21.0), 25, List.of(2.3, 9.2)))
            .withSnr(5000);

    @TempDir
    private Path folder;

    /** GE's increment on this protocol is the case that depends most on the twist. */
    @ParameterizedTest
    @CsvSource({"0.5, 2", "0.5, 3", "0.8, 1", "0.8, 3", "1, 1", "1, 3", "2, 0.5", "2, 4"})
    void theUsualTwistServesForOneToThreeTurnsAcrossAVoxel(double voxelMm, double turns) {
        float[][] t1 = {{1.4f}, {1.4f}};
        double[] twists = {2 * Math.PI * turns / voxelMm, Spoiling.usualTwistRadPerMm(new Vec3(voxelMm, voxelMm, 3))};
        for (int i = 0; i < 2; i++) {
            new SpoilingCorrection(Parallel.onAllCores(), IDEAL.protocol(), Spoiling.inBrain(115.4, twists[i]))
                    .apply(t1[i], new float[1], new float[] {1});
        }
        assertThat(t1[1][0] / t1[0][0]).isCloseTo(1, within(0.012f));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SIEMENS                 | 50    | 3   | null  | 0
            Siemens Healthineers    | 50    | 40  | true  | 0
            GE MEDICAL SYSTEMS      | 115.4 | 6.3 | null  | 0
            Philips Medical Systems | 150   | 20  | null  | 0
            SIEMENS                 | 50    | 6.3 | false | 3
            Bruker                  | 50    | 6.3 | null  | 3
            Philips                 | 50    | 6.3 | {"incrementDeg": 50, "twistRadPerMm": 6.3} | 0
            """)
    void t1IsRightUnlessTheCorrectionIsOffOrTheVendorUnknown(
            String vendor, double incrementDeg, double twist, String option, double errorPercent) throws IOException {
        var head = new Simulation(
                IDEAL.withMishaps(Mishaps.NONE.withSpoiling(new Spoiling(incrementDeg, twist, 80, 0.8))));
        Path scan = new Draft(head.scan()).vendor(vendor).hdf5(folder.resolve("scan.h5"));
        Nifti.write(folder.resolve("b1.nii.gz"), head.b1(), "");
        var options =
                Options.parse("{\"method\": \"lsq\", \"fourierSign\": \"standard\", \"spoiling\": " + option + "}");

        Pipeline.run(
                Inputs.of(List.of(scan), folder.resolve("b1.nii.gz")),
                options,
                folder.resolve("maps"),
                1,
                Listener.NONE);

        float[] t1 = Nifti.read(folder.resolve("maps/T1map.nii.gz")).values();
        float[] truth = head.truth().get(MapKind.T1).values();
        var ratio = new Quantiles(
                IntStream.range(0, t1.length).filter(i -> head.brain().values()[i] > 0), i -> t1[i] / truth[i]);
        assertThat(100 * (ratio.median() - 1)).isCloseTo(errorPercent, within(0.7));
        assertThat(Report.read(folder.resolve("maps/report.json")).spoilingCorrected())
                .isEqualTo(errorPercent == 0);
    }
}
