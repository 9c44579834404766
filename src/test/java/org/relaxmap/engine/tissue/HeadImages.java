package org.relaxmap.engine.tissue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.maps.B1Source;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.engine.maps.MapFit;
import org.relaxmap.engine.maps.SlabEdges;
import org.relaxmap.engine.maps.SolvedImages;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

/** The simulated head's images with 1 % of noise, made from its true maps without any k-space. */
final class HeadImages {
    static final Compute COMPUTE = new Compute(Kernels.best(), Parallel.onAllCores());
    static final Simulation HEAD = new Simulation(Scenario.of(new Shape(72, 64, 40), 4));
    static final MapSet TRUE = MapSet.of(HEAD.truth());
    static final Shape BOX = TRUE.grid().shape();
    static final float[] B1 = MapSet.values(HEAD.b1());
    static final float[] ONES = field(_ -> 1);
    static final Protocol PROTOCOL = Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 25.0));

    private static final float[] BRAIN = MapSet.values(HEAD.brain());

    private HeadImages() {}

    static float[] field(IntToDoubleFunction value) {
        float[] field = new float[BOX.size()];
        IntStream.range(0, field.length).forEach(i -> field[i] = (float) value.applyAsDouble(i));
        return field;
    }

    static IntStream brain() {
        return IntStream.range(0, BRAIN.length).filter(i -> BRAIN[i] > 0);
    }

    static List<float[]> magnitudes(Protocol protocol, float[] b1) {
        var random = new Random(1);
        float[] density = TRUE.get(MapKind.PD);
        return protocol.contrasts().stream()
                .map(contrast -> field(i -> density[i] == 0
                        ? 0
                        : (1 + 0.01 * random.nextGaussian())
                                * SignalModel.signal(
                                        contrast,
                                        new Voxel(density[i], TRUE.get(MapKind.T1)[i], TRUE.get(MapKind.R2STAR)[i]),
                                        b1[i])))
                .toList();
    }

    /** As the engine fits them. A B1 of {@link #ONES} stands for none. */
    static FittedMaps fitted(Protocol protocol, List<float[]> magnitudes, float[] b1, RigidMove... poses) {
        var images = new SolvedImages(protocol, TRUE.grid(), magnitudes, List.of(), List.of(poses), b1.clone());
        float[] mask = field(i -> magnitudes.getFirst()[i] > 0 ? 1 : 0);
        var maps = MapFit.run(COMPUTE.parallel(), protocol, BOX, magnitudes, b1, mask);
        B1Source source = Arrays.equals(b1, ONES) ? B1Source.NONE : B1Source.MEASURED;
        return new FittedMaps(images, maps, mask, SlabEdges.of(images, maps), source, List.of(), null);
    }
}
