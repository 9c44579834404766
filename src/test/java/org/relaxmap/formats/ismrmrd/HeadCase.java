package org.relaxmap.formats.ismrmrd;

import java.util.List;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

/** For what the reader tells from the samples, which must then be an object's: a very coarse head, fully sampled. */
abstract class HeadCase extends ReaderCase {
    static final int NY = 20;
    static final int NZ = 12;
    static final Protocol PROTOCOL = Protocol.of(List.of(5.0, 10.0, 20.0), 36, List.of(7.0, 19.0));
    private static final Simulation SLAB = simulate(NZ);
    private static final Simulation SLICE = simulate(1);

    private static Simulation simulate(int nz) {
        return new Simulation(
                Scenario.of(new Shape(16, NY, nz), 2).withProtocol(PROTOCOL).withSnr(200));
    }

    static Draft slab() {
        return new Draft(SLAB.scan());
    }

    static Draft slice() {
        return new Draft(SLICE.scan());
    }

    static boolean isCentre(Line line) {
        return line.ky() == NY / 2 && line.kz() == NZ / 2;
    }
}
