package org.relaxmap.simulation;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.numerics.Shape;

/** The smallest scan worth reconstructing, for tests: 8 planes of 32 × 24, 4 coils, 12 contrasts, half sampled, 3 MB. */
public final class TinyScan {
    public static final Scenario SCENARIO = Scenario.of(new Shape(36, 32, 24), 4)
            .withPlanes(8)
            .withUndersampling(new Undersampling(Density.VARIABLE, Scheme.U1, 0.5, 16, 1));

    /** Shared by all tests, so leave its arrays as they are. */
    public static final Simulation SIMULATION = new Simulation(SCENARIO);

    private TinyScan() {}

    /** Writes scan.h5 and b1.nii.gz. */
    public static ScanFiles writeTo(Path folder) {
        return write(SIMULATION, folder, false);
    }

    public static ScanFiles write(Simulation simulation, Path folder, boolean perFlip) {
        try {
            return simulation.writeScan(folder, perFlip, _ -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
