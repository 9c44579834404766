package org.relaxmap.engine.encoding;

import java.util.Arrays;
import java.util.List;

/** Real images of which only the {@link Support#rows} are kept. Around a head, that is little over half of the box. */
public record Packed(Support support, List<float[]> parts) {
    static Packed zeros(Compute compute, Support support, int count) {
        return new Packed(support, compute.allocate(count, () -> new float[support.packedSize()]));
    }

    /** A plane's rows start at their {@link Support.Rows#packedAt}. */
    public float[] part(int index) {
        return parts.get(index);
    }

    public void set(int index, float[] image) {
        for (Support.Rows rows : support.rows()) {
            System.arraycopy(image, rows.at(), part(index), rows.packedAt(), rows.length());
        }
    }

    /** Overwrites the whole image. */
    public void copyTo(int index, float[] image) {
        int done = 0;
        for (Support.Rows rows : support.rows()) {
            Arrays.fill(image, done, rows.at(), 0);
            System.arraycopy(part(index), rows.packedAt(), image, rows.at(), rows.length());
            done = rows.at() + rows.length();
        }
        Arrays.fill(image, done, image.length, 0);
    }

    /** Takes these as the real and imaginary parts of each contrast, numbered as {@link Images#part} numbers them. */
    public void copyTo(Compute compute, Images images) {
        compute.parallel().forEach(parts.size(), index -> copyTo(index, images.part(index)));
    }
}
