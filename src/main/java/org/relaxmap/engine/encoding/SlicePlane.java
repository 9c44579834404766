package org.relaxmap.engine.encoding;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;

/**
 * A 2-D slice as the one plane of a slab, with its read-out along z. So its coils are calibrated as a whole, its prior
 * has square blocks, and each sample counts as measured or not, as short reference lines and an asymmetric echo need.
 */
public final class SlicePlane implements KSpace {
    private final KSpace slice;
    private final List<Sampling> samplings;
    private final ThreadLocal<Line> lastRead;

    /** Samples are asked for in the order of their lines. */
    private static final class Line {
        final float[] samples;
        int contrast = -1;
        int ky;

        Line(KSpace slice) {
            samples = slice.newLine();
        }
    }

    private SlicePlane(KSpace slice) {
        this.slice = slice;
        lastRead = ThreadLocal.withInitial(() -> new Line(slice));
        samplings = IntStream.range(0, slice.samplings().size())
                .mapToObj(this::measured)
                .toList();
    }

    public static boolean suits(Slab slab) {
        return slab.kspace().shape().nz() == 1;
    }

    /** Reads every line once. */
    public static Slab of(Slab slice) {
        KSpace reference = slice.reference();
        return new Slab(
                grid(slice.encoded()),
                new SlicePlane(slice.kspace()),
                reference == null ? null : new SlicePlane(reference));
    }

    /** Exchanges x and z. */
    public static Geometry grid(Geometry slice) {
        return new Geometry(turned(slice.shape()), slice.originMm(), slice.stepZMm(), slice.stepYMm(), slice.stepXMm());
    }

    private static Shape turned(Shape shape) {
        return new Shape(shape.nz(), shape.ny(), shape.nx());
    }

    /** A line was measured from its first sample that is not zero to its last. */
    private Sampling measured(int contrast) {
        int samples = slice.shape().nx();
        var points = new BitSet();
        for (int ky : slice.samplings().get(contrast).lines()) {
            RowSpan part = slice.measuredPart(line(contrast, ky));
            points.set(ky * samples + part.first(), ky * samples + (part.count() > 0 ? part.end() : samples));
        }
        return new Sampling(slice.shape().ny(), samples, points);
    }

    private float[] line(int contrast, int ky) {
        Line line = lastRead.get();
        if (line.contrast != contrast || line.ky != ky) {
            slice.read(contrast, ky, 0, line.samples);
            line.contrast = contrast;
            line.ky = ky;
        }
        return line.samples;
    }

    @Override
    public Shape shape() {
        return turned(slice.shape());
    }

    @Override
    public int coils() {
        return slice.coils();
    }

    @Override
    public List<Sampling> samplings() {
        return samplings;
    }

    @Override
    public void read(int contrast, int ky, int kz, float[] samples) {
        float[] line = line(contrast, ky);
        for (int coil = 0, at = 2 * kz; coil < coils(); coil++, at += line.length / coils()) {
            samples[2 * coil] = line[at];
            samples[2 * coil + 1] = line[at + 1];
        }
    }
}
