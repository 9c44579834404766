package org.relaxmap.engine.encoding;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;

/**
 * Real images in under a third of their room. Only the {@link Support#rows} are kept, which around a head is little over
 * half of the box, and each value has 16 bits of its plane's largest, which is far below any scan's noise. As {@link
 * Planes}, they are the real and imaginary parts of each contrast, numbered as {@link Images#part} numbers them.
 */
public final class Packed implements Planes {

    /** Of the room that as many whole images of floats take, at most. */
    public static final double SHARE = 0.5;

    private final Compute compute;
    private final Shape box;
    private final Support support;
    private final List<int[]> parts;
    private final float[][] steps;

    /** So many images of zeros. */
    Packed(Projector projector, int count) {
        compute = projector.compute();
        box = projector.box();
        support = projector.support();
        parts = compute.allocate(count, () -> new int[support.packedSize()]);
        steps = new float[count][box.nx()];
    }

    /** Writes the rows of plane x to the target, from index {@code to}. */
    public void read(int index, int x, float[] target, int to) {
        Support.Rows rows = support.rows(x);
        compute.kernels().unpack(parts.get(index), rows.packedAt(), steps[index][x], target, to, rows.length());
    }

    /** Takes the rows of plane x from index {@code from} of the source. */
    public void write(int index, int x, float[] source, int from) {
        Support.Rows rows = support.rows(x);
        steps[index][x] = compute.kernels().pack(source, from, rows.length(), parts.get(index), rows.packedAt());
    }

    /** Takes a whole image. */
    public void set(int index, float[] image) {
        for (int x = 0; x < box.nx(); x++) {
            write(index, x, image, support.rows(x).at());
        }
    }

    public void setAll(Images images) {
        compute.parallel().forEach(parts.size(), index -> set(index, images.part(index)));
    }

    /** Overwrites the whole image. */
    public void copyTo(int index, float[] image) {
        for (int x = 0; x < box.nx(); x++) {
            copyPlane(index, x, image, x * box.planeSize());
        }
    }

    public void copyTo(Images images) {
        compute.parallel().forEach(parts.size(), index -> copyTo(index, images.part(index)));
    }

    @Override
    public void copyPlane(int contrast, int x, ComplexArray target, int to) {
        for (int part = 0; part < 2; part++) {
            copyPlane(2 * contrast + part, x, target.part(part), to);
        }
    }

    private void copyPlane(int index, int x, float[] target, int to) {
        Support.Rows rows = support.rows(x);
        Arrays.fill(target, to, to + rows.inPlane(), 0);
        read(index, x, target, to + rows.inPlane());
        Arrays.fill(target, to + rows.inPlane() + rows.length(), to + box.planeSize(), 0);
    }
}
