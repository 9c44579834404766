package org.relaxmap.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Score;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

class MpmTest {
    private static final Excitation PD = new Excitation(6, 24, List.of(2.3, 9.0, 18.0));
    private static final Excitation T1 = new Excitation(21, 19, List.of(2.3, 9.0, 14.0));
    private static final Excitation MT = new Excitation(6, 24, List.of(2.3, 9.0), true);
    static final Protocol PROTOCOL = new Protocol(List.of(PD, T1, MT));

    @TempDir
    Path folder;

    private static Simulation slab(Mishaps mishaps, Excitation... runs) {
        return new Simulation(Scenario.of(new Shape(48, 24, 16), 2)
                .withProtocol(new Protocol(List.of(runs)))
                .withMishaps(mishaps));
    }

    private List<Path> files(Simulation simulation) throws IOException {
        return simulation.writeScan(folder, true, _ -> {}).kspace();
    }

    private static Protocol read(List<Path> files, String options) {
        return Pipeline.check(Inputs.of(files, null), Options.parse(options)).protocol();
    }

    private Outcome run(Simulation head, String options) throws IOException {
        ScanFiles scan = head.writeScan(folder, true, _ -> {});
        return Pipeline.run(
                Inputs.of(scan.kspace(), scan.b1()), Options.parse(options), folder.resolve("maps"), 2, Listener.NONE);
    }

    private Volume map(MapKind kind) {
        return Nifti.read(folder.resolve("maps/" + kind.suffix() + ".nii.gz"));
    }

    private double medianRatio(Simulation head) {
        float[] found = map(MapKind.MT_SATURATION).values();
        float[] truth = head.truth().get(MapKind.MT_SATURATION).values();
        float[] brain = head.brain().values();
        return new Quantiles(IntStream.range(0, brain.length).filter(i -> brain[i] > 0), i -> found[i] / truth[i])
                .median();
    }

    @Test
    void theSignalShowsThePulseInAnyOrderOfFiles() throws IOException {
        for (Excitation mt : List.of(
                MT, new Excitation(7, 37, List.of(2.3, 9.0), true), new Excitation(6, 24, List.of(2.5, 8.0), true))) {
            List<Path> files = files(slab(Mishaps.NONE, PD, T1, mt));
            assertThat(List.of(read(files, "{}"), read(files.reversed(), "{}")))
                    .containsOnly(new Protocol(List.of(PD, T1, mt)));
        }
    }

    @Test
    void aRunOfOneFileMayHaveThePulse() throws IOException {
        Simulation head = slab(Mishaps.NONE, PD, new Excitation(21, 24, PD.echoTimesMs()), PD.withMtPulse(true));

        assertThat(read(head.writeScan(folder, false, _ -> {}).kspace(), "{}"))
                .isEqualTo(head.scan().protocol());
    }

    @Test
    void aRepeatIsNoPulseAndTheOptionSettlesADarkerOne() throws IOException {
        assertThat(read(files(slab(Mishaps.NONE.withMotion(2, 2), PD, T1, PD)), "{}")
                        .hasMtPulse())
                .isFalse();

        List<Path> darker = files(slab(Mishaps.NONE.withGainsDb(List.of(0.0, 0.0, -3.0)), PD, T1, PD));
        assertThatThrownBy(() -> read(darker, "{}"))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("mtPulse");
        assertThat(read(darker, "{\"mtPulse\": [false, false, false]}").excitations())
                .containsExactly(PD, PD, T1);
        assertThat(read(darker, "{\"mtPulse\": [false, false, true]}").excitations())
                .containsExactly(PD, T1, PD.withMtPulse(true));
        assertThatThrownBy(() -> read(darker, "{\"mtPulse\": [true]}")).hasMessageContaining("3 runs");
    }

    @ParameterizedTest
    @ValueSource(strings = {"amp-pe", "grasp"})
    void aMethodThatUsesTheModelKeepsTheSaturation(String method) throws IOException {
        var head = new Simulation(TinyScan.SCENARIO.withProtocol(PROTOCOL));
        run(head, "{\"method\": \"" + method + "\", \"maxIterations\": " + (method.equals("grasp") ? 2 : 8) + "}");

        assertThat(medianRatio(head)).isCloseTo(1, within(0.06));
    }

    @Test
    void aBrainGivesItsSaturationWhateverB1AndSpoiling() throws IOException {
        var head = new Simulation(Scenario.of(new Shape(56, 52, 32), 2)
                .withProtocol(PROTOCOL)
                .withSnr(2000)
                .withMishaps(Mishaps.NONE.withSpoiling(new Spoiling(50, 6.3, 80, 0.8))));

        Outcome outcome = run(head, """
                {"method": "lsq", "spoiling": {"incrementDeg": 50, "twistRadPerMm": 6.3, "t2Ms": 80, "diffusivityUm2PerMs": 0.8}}""");

        assertThat(outcome.verdict()).as("%s", outcome.findings()).isEqualTo(Verdict.GOOD);
        assertThat(medianRatio(head)).isCloseTo(1, within(0.008));
        assertThat(Score.nrmse(map(MapKind.MT_SATURATION), head.truth().get(MapKind.MT_SATURATION), head.brain()))
                .isLessThan(0.025);
        Volume t1 = map(MapKind.T1);
        assertThat(map(MapKind.R1).values())
                .containsExactly(
                        Volume.of(t1.geometry(), i -> t1.values()[i] == 0 ? 0 : 1 / t1.values()[i])
                                .values(),
                        within(1e-4f));
        assertThat(Files.readString(folder.resolve("maps/tissues.csv")))
                .containsPattern("white-matter,[\\d.]+,MTsat,percent,1\\.[67]");
        assertThat(Report.read(folder.resolve("maps/report.json")).protocol().contrasts())
                .map(contrast -> contrast.asContrast())
                .isEqualTo(PROTOCOL.contrasts());
    }
}
