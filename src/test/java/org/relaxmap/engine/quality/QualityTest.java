package org.relaxmap.engine.quality;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.maps.SolvedImages;
import org.relaxmap.engine.maps.TissueSample;
import org.relaxmap.engine.survey.LineFit;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.LineOrder;
import org.relaxmap.simulation.Mishaps;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

class QualityTest {
    private static final Protocol PROTOCOL = Scenario.PAPER_PROTOCOL;

    /** Of uniform tissue, whose first image is too bright by a factor. */
    private static List<Finding> fitFindings(double t1Seconds, double factor) {
        var grid = new Geometry(
                new Shape(4, 4, 4), new Vec3(0, 0, 0), new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1));
        List<float[]> magnitudes = new ArrayList<>();
        for (Contrast contrast : PROTOCOL.contrasts()) {
            double saturation = Math.exp(-contrast.repetitionTimeMs() / 1e3 / t1Seconds);
            double angle = Math.toRadians(contrast.flipAngleDeg());
            double signal = Math.sin(angle)
                    * (1 - saturation)
                    / (1 - saturation * Math.cos(angle))
                    * Math.exp(-0.02 * contrast.echoTimeMs());
            float[] image = new float[64];
            Arrays.fill(image, (float) (1000 * signal * (magnitudes.isEmpty() ? factor : 1)));
            magnitudes.add(image);
        }
        var images = new SolvedImages(PROTOCOL, grid, magnitudes, List.of(), List.of(), Grids.b1(null, grid));
        return FitFindings.list(PROTOCOL, TissueSample.of(images));
    }

    @Test
    void anImageThatLiesOffTheModelIsNamed() {
        assertThat(fitFindings(1, 1)).isEmpty();
        assertThat(fitFindings(1, 1.2)).singleElement().satisfies(finding -> {
            assertThat(finding.kind()).isEqualTo(FindingKind.MODEL_MISFIT);
            assertThat(finding.detail()).contains("5.0° and 7.0 ms");
        });
    }

    @Test
    void tissueAtALimitOfTheFitIsUnusable() {
        assertThat(fitFindings(100, 1))
                .extracting(Finding::kind, Finding::severity)
                .contains(tuple(FindingKind.FIT_AT_LIMITS, Severity.UNUSABLE));
    }

    /** Of lines that hold noise alone, but for some of the second run that have so many times its energy. */
    private static List<Finding> residualFindings(ScanClock clock, double energy) {
        List<LineFit> fits = IntStream.range(0, clock.contrasts())
                .mapToObj(c -> {
                    LineFit fit = LineFit.zeros(32, clock.lines(c).length);
                    Arrays.setAll(
                            fit.measured(),
                            line -> 32 * (clock.runOf(c).index() == 1 && line >= 96 && line < 120 ? energy : 1));
                    return fit;
                })
                .toList();
        return new Residuals(clock, fits).findings();
    }

    @Test
    void linesThatFitFarWorseThanTheRestAreTimed() {
        Scan scan = new Simulation(TinyScan.SCENARIO.withMishaps(Mishaps.NONE.withOrder(LineOrder.LINEAR))).scan();
        var clock = new ScanClock(scan.protocol(), scan.slabs().getFirst().kspace());

        assertThat(residualFindings(clock, 2)).isEmpty();
        assertThat(residualFindings(clock, 6)).singleElement().satisfies(finding -> {
            assertThat(finding.severity()).isEqualTo(Severity.DOUBTFUL);
            assertThat(finding.detail()).contains("the run at 10°");
            assertThat(finding.figures().get("timeSeconds")).isCloseTo(clock.seconds(4)[108], within(0.5));
        });
        assertThat(residualFindings(clock, 30)).extracting(Finding::severity).containsExactly(Severity.UNUSABLE);
    }

    @Test
    void aMishapThatWasLeftInIsAlwaysWorthAWarning() {
        var harm = new Harm(1, 3);

        assertThat(Stream.of(0.5, 2.0, 4.0).map(harm::of))
                .containsExactly(Severity.NOTE, Severity.DOUBTFUL, Severity.UNUSABLE);
        assertThat(harm.ofUncorrected(0.5)).isEqualTo(Severity.CAUTION);
    }
}
