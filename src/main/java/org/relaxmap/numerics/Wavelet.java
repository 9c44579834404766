package org.relaxmap.numerics;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * The orthogonal, periodic Daubechies transform of a real 3-D array of any size, in place. Along x and y, smooth and
 * detail coefficients alternate, so each stays near the samples that it came from. Along z the smooth half comes first,
 * so the rows of a band are contiguous. Immutable; each thread brings its own {@link Scratch}.
 */
public final class Wavelet {
    private final Box box;
    private final int taps;
    private final List<WaveletLevel> levels = new ArrayList<>();

    /** Coefficients of one kind, on a lattice within the array. Level 1 is the finest. */
    public record Band(int level, int first, int planeStride, int rowStride, Box size) {
        /** Where the array holds a coefficient of this band. */
        public int index(int x, int y, int z) {
            return first + x * planeStride + y * rowStride + z;
        }
    }

    public static final class Scratch {
        private final WaveletLevel.Space space;

        private Scratch(WaveletLevel.Space space) {
            this.space = space;
        }
    }

    /** Bit 3 l + a of {@code shifts} moves the signal by one sample along axis a before level l is split. */
    public Wavelet(Kernels kernels, Box box, int order, int levelCount, int shifts) {
        this(kernels, box, Collections.nCopies(box.nx(), new RowSpan(0, box.ny())), order, levelCount, shifts);
    }

    /**
     * For images that are zero outside the {@code filled} rows of each plane, which saves half the work around a head.
     * The inverse is then the adjoint: it leaves only those rows, as long as no coefficient beyond their reach was set.
     * A 2-D image counts as filled throughout.
     */
    public Wavelet(Kernels kernels, Box box, List<RowSpan> filled, int order, int levelCount, int shifts) {
        this.box = box.squeezed();
        double[] lowPass = Daubechies.lowPass(order);
        taps = lowPass.length;
        List<RowSpan> rows = box.nz() == 1 ? List.of(new RowSpan(0, box.nx())) : filled;
        for (int level = 0; level < levelCount; level++) {
            levels.add(new WaveletLevel(kernels, smooth(level), rows, lowPass, shifts >> (3 * level)));
            rows = levels.getLast().smoothRows();
        }
    }

    /** What is left after so many levels. */
    private Band smooth(int levels) {
        int step = 1 << levels;
        var size = new Box(Math.ceilDiv(box.nx(), step), Math.ceilDiv(box.ny(), step), Math.ceilDiv(box.nz(), step));
        return new Band(levels, 0, step * box.planeSize(), step * box.nz(), size);
    }

    /** The array's size as the bands see it: a 2-D image lies in y and z. */
    public Box box() {
        return box;
    }

    /** Serves every shift of this transform. */
    public Scratch newScratch() {
        return new Scratch(new WaveletLevel.Space(box, taps));
    }

    public Band smoothestBand() {
        return smooth(levels.size());
    }

    /** Every band but the smoothest. */
    public List<Band> detailBands() {
        List<Band> bands = new ArrayList<>();
        for (int level = 1; level <= levels.size(); level++) {
            Band whole = smooth(level - 1);
            Band low = smooth(level);
            for (int kind = 1; kind < 8; kind++) {
                int x = kind >> 2;
                int y = (kind >> 1) & 1;
                int z = (kind & 1) * low.size.nz();
                var size = new Box(
                        (whole.size.nx() + 1 - x) / 2,
                        (whole.size.ny() + 1 - y) / 2,
                        z == 0 ? low.size.nz() : whole.size.nz() - z);
                if (size.size() > 0) {
                    bands.add(new Band(level, whole.index(x, y, z), low.planeStride, low.rowStride, size));
                }
            }
        }
        return bands;
    }

    public void forward(float[] values, Scratch scratch) {
        for (WaveletLevel level : levels) {
            level.forward(values, scratch.space);
        }
    }

    public void inverse(float[] values, Scratch scratch) {
        for (WaveletLevel level : levels.reversed()) {
            level.inverse(values, scratch.space);
        }
    }
}
