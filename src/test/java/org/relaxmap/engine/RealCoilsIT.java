package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.relaxmap.OutsideTool;

/** The default method beside BART, on real scans: a short run of {@code bench/real-coils}. */
class RealCoilsIT {
    private static String bench(String arguments) {
        String java = Path.of(System.getProperty("java.home"), "bin", "java")
                + " --add-modules jdk.incubator.vector -cp " + System.getProperty("java.class.path");
        List<Object> command = new ArrayList<>(List.of("bench/real-coils"));
        command.addAll(List.of(arguments.split(" ")));
        command.addAll(List.of("--methods", "amp-pe", "--java", java));
        return OutsideTool.run(command.toArray()).succeeded();
    }

    private static List<Double> figuresBefore(String words, String output) {
        return Pattern.compile("([0-9.]+)" + Pattern.quote(words))
                .matcher(output)
                .results()
                .map(match -> Double.valueOf(match.group(1)))
                .toList();
    }

    @Test
    void aFoldedBrainHasNoGhostAndItsTrueDepth() {
        String output = bench("smallfov");
        assertThat(figuresBefore(" % down the middle", output)).hasSize(2).allMatch(percent -> percent < 7);
        // In BART's image the scalp that folds in reaches 14 or 15 voxels from the edge.
        assertThat(figuresBefore(" voxels deep", output)).hasSize(2).allMatch(depth -> depth >= 12 && depth <= 16);
    }

    @Test
    void theErrorBarsForetellTheMissesOfHeldBackSamplesAndTheScatter() {
        String output = bench("bars --splits 3");
        // The scatter lacks what every split smooths away alike, which is most of the error at an edge.
        assertThat(figuresBefore(" times the bars", output)).hasSize(5).allMatch(ratio -> ratio > 0.25 && ratio < 1.7);
        assertThat(figuresBefore(" % within one", output)).singleElement().matches(share -> share >= 58 && share <= 80);
    }

    @Test
    void twofoldSamplingBeatsBartWithFewCoils() {
        String output = bench("regular --scans cimax-dim --patterns 2");
        assertThat(figuresBefore(" of BART's best", output)).singleElement().matches(ratio -> ratio < 1);
    }

    @Test
    void fourfoldLatticesBeatBartAndCutNothingOff() {
        String output = bench("regular --scans cimax cimax-dim --patterns 4 2x2");
        assertThat(figuresBefore(" of BART's best", output)).hasSize(4).allMatch(ratio -> ratio <= 1);
        assertThat(figuresBefore(" % cut off", output)).containsOnly(0.0);
        assertThat(figuresBefore(" voxels deep", output)).containsOnly(0.0);
    }
}
