package org.relaxmap.engine.encoding;

import java.util.List;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;

/** One complex image for each contrast, or its wavelet coefficients. */
public record Images(Shape box, List<ComplexArray> contrasts) implements Planes {
    static Images zeros(Compute compute, Shape box, int count) {
        return new Images(box, compute.allocate(count, () -> ComplexArray.zeros(box.size())));
    }

    public int count() {
        return contrasts.size();
    }

    public ComplexArray get(int contrast) {
        return contrasts.get(contrast);
    }

    @Override
    public void copyPlane(int contrast, int x, ComplexArray target, int to) {
        for (int part = 0; part < 2; part++) {
            System.arraycopy(get(contrast).part(part), x * box.planeSize(), target.part(part), to, box.planeSize());
        }
    }

    public void copyFrom(Images source) {
        for (int c = 0; c < count(); c++) {
            get(c).copyFrom(source.get(c));
        }
    }

    /** The real and imaginary parts of all contrasts, numbered 0 to 2 × count − 1. */
    public float[] part(int index) {
        return get(index / 2).part(index % 2);
    }
}
