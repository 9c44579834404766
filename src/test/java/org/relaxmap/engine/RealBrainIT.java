package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.simulation.Score;

/** The methods on the texture of a real brain. */
class RealBrainIT {
    @TempDir
    static Path folder;

    /** A voxel of fluid may reach the fit's limit, and is then left out. Hardly any other may go. */
    private static Volume kept(Volume scored, Reconstruction result) {
        Volume kept = Volume.of(
                scored.geometry(), i -> scored.values()[i] * result.mask().values()[i]);
        assertThat(voxels(kept)).isGreaterThan(0.999 * voxels(scored));
        return kept;
    }

    private static double voxels(Volume mask) {
        return (double) IntStream.range(0, mask.values().length)
                .filter(i -> mask.values()[i] > 0)
                .count();
    }

    @Test
    void theLearnedPriorsLeadOnRealAnatomy() {
        var block = new RealBrainBlock(folder, 6);
        Map<Method, Map<MapKind, Double>> errors = new EnumMap<>(Method.class);
        for (Method method : List.of(Method.JOINT, Method.AMP_PE, Method.L1, Method.LSQ)) {
            Reconstruction result = block.reconstruct(Settings.of(method));
            errors.put(method, Score.nrmse(result.maps(), block.truth(), kept(block.mask(), result)));
        }
        System.out.println("NRMSE on real anatomy: " + errors);
        for (Method learned : List.of(Method.JOINT, Method.AMP_PE)) {
            assertThat(errors.get(learned))
                    .hasSize(3)
                    .allSatisfy((kind, error) -> assertThat(error)
                            .isLessThan(0.1)
                            .isLessThan(0.9 * errors.get(Method.L1).get(kind))
                            .isLessThan(0.9 * errors.get(Method.LSQ).get(kind)));
        }
    }

    @Test
    void tissueThatFillsTheFieldOfViewLeavesNoStripes() {
        var block = new RealBrainBlock(folder, 0);
        Reconstruction result = block.reconstruct(Settings.of(Method.JOINT));
        assertThat(result.warnings()).isEmpty();
        assertThat(Score.nrmse(result.maps(), block.truth(), block.mask()).values())
                .allMatch(error -> error < 0.1);
    }
}
