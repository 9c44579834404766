package org.relaxmap.mri.pattern;

import java.util.BitSet;
import java.util.function.IntPredicate;
import org.relaxmap.numerics.Regions;

/** The ky-kz grid. A line is numbered {@code ky * nz + kz}. */
record Plane(int ny, int nz) {
    int size() {
        return ny * nz;
    }

    /** Counted from k = 0. */
    int ky(int line) {
        return line / nz - ny / 2;
    }

    int kz(int line) {
        return line % nz - nz / 2;
    }

    /** 0 at k = 0, and 1 on the inscribed ellipse. */
    double radius(int line) {
        return radius(line, 0);
    }

    /** The same for an ellipse whose half axes are shorter by {@code marginLines}. */
    double radius(int line, double marginLines) {
        double y = ky(line) / Math.max(0.5, ny / 2.0 - marginLines);
        double z = kz(line) / Math.max(0.5, nz / 2.0 - marginLines);
        return Math.sqrt(y * y + z * z);
    }

    /** The square of {@code width} lines around k = 0, as far as the grid reaches. */
    BitSet centre(int width) {
        int firstY = ny / 2 - width / 2;
        int firstZ = nz / 2 - width / 2;
        return where(line ->
                line / nz >= firstY && line / nz < firstY + width && line % nz >= firstZ && line % nz < firstZ + width);
    }

    BitSet where(IntPredicate wanted) {
        return Regions.where(size(), wanted);
    }
}
