package org.relaxmap.engine.correction.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.correction.EditedKSpace;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

class SpikesTest {
    /** One sample of an outer line is multiplied by {@code factor}, and the centre of k-space by {@code centre}. */
    private static List<Finding> findings(float factor, float centre) {
        Scan scan = new Simulation(TinyScan.SCENARIO).scan();
        KSpace kspace = scan.slabs().getFirst().kspace();
        Shape shape = kspace.shape();
        int outer = kspace.samplings().getFirst().lines()[0];
        KSpace spiked = new EditedKSpace(kspace, (contrast, ky, kz, samples) -> {
            boolean central = ky == shape.ny() / 2 && kz == shape.nz() / 2;
            for (int i = 0; i < 2 * shape.nx() * kspace.coils(); i++) {
                boolean hit = contrast == 0 && ky * shape.nz() + kz == outer && i / 2 % shape.nx() == 2;
                samples[i] *= hit ? factor : central ? centre : 1;
            }
        });

        var compute = new Compute(Kernels.best(), new Parallel(1, () -> {}));
        return Spikes.measure(compute, EditedKSpace.inScan(scan, List.of(spiked)))
                .findings(true);
    }

    @Test
    void theNearestLinesAreThoseThatSortingWouldFind() {
        var random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            int nz = 1 + trial % 12;
            int[] lines = random.ints(1 + trial, 0, 20 * nz).distinct().sorted().toArray();
            int line = lines[random.nextInt(lines.length)];
            int[] expected = Arrays.stream(lines)
                    .filter(other -> other != line)
                    .boxed()
                    .sorted(Comparator.comparingInt(other ->
                            Math.powExact(other / nz - line / nz, 2) + Math.powExact(other % nz - line % nz, 2)))
                    .limit(6)
                    .mapToInt(Integer::intValue)
                    .toArray();
            assertThat(SpikeSearch.nearest(lines, line, nz)).containsExactlyInAnyOrder(expected);
        }
    }

    @Test
    void aSampleThatStandsOutIsASpikeOnlyIfItHoldsEnergyThatMatters() {
        assertThat(findings(50, 1)).extracting(Finding::id).containsExactly("spikes");
        assertThat(findings(50, 1000)).isEmpty();
    }
}
