package org.relaxmap.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.relaxmap.engine.coils.CoilCalibration;
import org.relaxmap.engine.coils.CoilCalibration.Coils;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.CoilPlane;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

class CoilCalibrationTest {
    private static final Compute COMPUTE = new Compute(Kernels.best(), new Parallel(1, () -> {}));

    private static Coils calibrate(Scan scan, NoiseCovariance noise) {
        Slab slab = scan.slabs().getFirst();
        var readout = new Readout(COMPUTE, slab.kspace(), slab.kspace().shape().nx());
        return new CoilCalibration(COMPUTE, slab, readout, Whitening.of(COMPUTE.kernels(), noise, slab.kspace()))
                .run(null, _ -> {});
    }

    private static int support(Coils coils) {
        return coils.sensitivities().stream().mapToInt(CoilPlane::points).sum();
    }

    @Test
    void aHeadThatFitsGetsNoSecondSet() {
        Scan scan = TinyScan.SIMULATION.scan();
        assertThat(calibrate(scan, scan.noise()).takeSecondSet()).hasSize(8).allMatch(plane -> plane.points() == 0);
    }

    @Test
    void noiseRecordsThatAreFarTooQuietDoNotTurnNoiseIntoSensitivities() {
        Scan scan = new Simulation(TinyScan.SCENARIO.withSnr(3)).scan();
        NoiseCovariance noise = scan.noise();
        double[] quiet = Arrays.stream(noise.values()).map(value -> value / 1e4).toArray();
        int expected = support(calibrate(scan, noise));
        assertThat(expected).isLessThan(8 * 32 * 24 * 8 / 10);
        assertThat(support(calibrate(scan, new NoiseCovariance(noise.coils(), quiet, noise.samples()))))
                .isBetween(expected * 9 / 10, expected * 11 / 10);
    }
}
