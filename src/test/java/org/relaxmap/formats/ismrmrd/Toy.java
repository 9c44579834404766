package org.relaxmap.formats.ismrmrd;

import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.signal.SignalModel;
import org.relaxmap.mri.signal.Voxel;
import org.relaxmap.numerics.Shape;

/** K-space in which every sample is different, so that any misplaced one shows. It is the image of nothing. */
record Toy(Shape shape, int coils, Protocol protocol, int slice) implements KSpace {
    static final Protocol PROTOCOL = Protocol.of(List.of(5.0, 10.0, 20.0), 36, List.of(7.0, 15.0));
    static final Shape SHAPE = new Shape(16, 12, 4);
    static final Scan SCAN = scan(SHAPE, 3, PROTOCOL);

    /** A left-handed, off-centre slab of 2 × 3 × 4 mm voxels. */
    static Scan scan(Shape shape, int coils, Protocol protocol) {
        Geometry grid = grid(shape, 0);
        return new Scan(protocol, grid, List.of(new Slab(grid, new Toy(shape, coils, protocol, 0), null)), null);
    }

    /** 2-D slices, 4 mm apart. */
    static Scan slices(int count) {
        Shape shape = new Shape(16, 12, 1);
        List<Slab> slabs = IntStream.range(0, count)
                .mapToObj(i -> new Slab(grid(shape, 4 * (i - count / 2)), new Toy(shape, 3, PROTOCOL, i), null))
                .toList();
        return new Scan(PROTOCOL, grid(new Shape(16, 12, count), 0), slabs, null);
    }

    static Geometry grid(Shape shape, int upMm) {
        return Geometry.centredAt(
                shape, new Vec3(4, -17, 23 + upMm), new Vec3(0, 2, 0), new Vec3(3, 0, 0), new Vec3(0, 0, 4));
    }

    /** The middle half of ky, and beyond it a third of the lines, which differ from one contrast to the next. */
    @Override
    public List<Sampling> samplings() {
        return IntStream.range(0, protocol.contrasts().size())
                .mapToObj(contrast -> {
                    var lines = new BitSet();
                    IntStream.range(0, shape.ny() * shape.nz())
                            .filter(line -> Math.abs(line / shape.nz() - shape.ny() / 2) <= shape.ny() / 4
                                    || (line + contrast) % 3 == 0)
                            .forEach(lines::set);
                    return new Sampling(shape.ny(), shape.nz(), lines);
                })
                .toList();
    }

    @Override
    public void read(int contrast, int ky, int kz, float[] samples) {
        double signal = SignalModel.signal(protocol.contrasts().get(contrast), new Voxel(100, 1, 20), 1);
        var random = new SplittableRandom((slice * 1000L + ky) * 1000 + kz);
        for (int i = 0; i < 2 * coils * shape.nx(); i++) {
            samples[i] = (float) (signal * random.nextDouble(-1, 1));
        }
    }
}
