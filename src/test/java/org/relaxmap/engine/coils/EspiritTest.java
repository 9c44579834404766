package org.relaxmap.engine.coils;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.CoilPlane;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

class EspiritTest {
    private static final int COILS = 4;
    private static final int NY = 225;
    private static final int NZ = 24;

    @Test
    void interpolatedRowsMatchSolvedOnes() {
        Scan scan = new Simulation(Scenario.of(new Shape(36, NY, NZ), COILS).withPlanes(2)).scan();
        KSpace kspace = scan.slabs().getFirst().kspace();
        Kernels kernels = Kernels.best();
        Centre centre = Centre.of(scan.slabs().getFirst());
        int[] lines = centre.lines(NZ);
        var readout = new Readout(new Compute(kernels, new Parallel(1, () -> {})), kspace, 1);
        ComplexMatrix block = ComplexMatrix.zeros(lines.length, COILS);
        readout.read(
                kspace,
                0,
                lines,
                List.of(Whitening.of(kernels, scan.noise(), kspace).matrix()),
                List.of(block));
        double noise = readout.gain() * readout.gain();
        CoilPlane fine = sensitivities(centre, NY, block, noise);
        // A grid a third as fine has all its rows solved, and they fall on interpolated rows of the other.
        int rows = NY / 3;
        var moved = new Centre(
                centre.firstKy() - NY / 2 + rows / 2,
                centre.firstKz(),
                centre.height(),
                centre.width(),
                centre.sources());
        CoilPlane coarse = sensitivities(moved, rows, block, noise);

        double error = 0;
        int compared = 0;
        for (int row = 0; row < rows; row++) {
            int y = 3 * row + 1;
            for (int z = Math.max(coarse.start(row), fine.start(y)); z < Math.min(coarse.end(row), fine.end(y)); z++) {
                compared++;
                for (int c = 0; c < COILS; c++) {
                    error += Math.pow(fine.re(y, z, c) - coarse.re(row, z, c), 2)
                            + Math.pow(fine.im(y, z, c) - coarse.im(row, z, c), 2);
                }
            }
        }
        assertThat(compared).isGreaterThan(rows * NZ / 3).isGreaterThan(coarse.points() * 98 / 100);
        assertThat(Math.sqrt(error / compared)).isLessThan(0.003);
    }

    private static CoilPlane sensitivities(Centre centre, int ny, ComplexMatrix block, double noiseVariance) {
        var espirit = new Espirit(Kernels.best(), centre, ny, NZ, COILS, 1);
        assertThat(espirit.learn(List.of(block), block, noiseVariance)).isTrue();
        return espirit.oneSet(Outline.Crop.LOOSE).first();
    }
}
