package org.relaxmap.numerics.wavelet;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * The orthogonal, periodic Daubechies transform of a real 3-D array of any size, in place. Along x and y, smooth and
 * detail coefficients alternate, so each stays near the samples that it came from. Along z the smooth half comes first,
 * so the rows of a band are contiguous. Immutable; each thread brings its own {@link Scratch}.
 */
public final class Wavelet {
    private final Shape box;
    private final int taps;

    /** A 2-D image's filled rows. They lie within the rows of {@link #box}, which the levels take whole; else empty. */
    private final List<RowSpan> withinRows;

    private final List<WaveletLevel> levels = new ArrayList<>();

    /**
     * Coefficients of one kind, on a lattice within the array. Level 1 is the finest.
     *
     * @param filled for each of its planes, the rows outside which it is zero
     */
    public record Band(int level, int first, int planeStride, int rowStride, Shape size, List<RowSpan> filled) {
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
    public Wavelet(Kernels kernels, Shape box, int order, int levelCount, int shifts) {
        this(kernels, box, Collections.nCopies(box.nx(), new RowSpan(0, box.ny())), order, levelCount, shifts);
    }

    /**
     * For images that are zero outside the {@code filled} rows of each plane, which saves half the work around a head.
     * The inverse is then the adjoint: it leaves only those rows, as long as no coefficient beyond their reach was set.
     */
    public Wavelet(Kernels kernels, Shape box, List<RowSpan> filled, int order, int levelCount, int shifts) {
        this.box = box.squeezed();
        double[] lowPass = Daubechies.lowPass(order);
        taps = lowPass.length;
        withinRows = box.nz() == 1 ? filled : List.of();
        List<RowSpan> rows = box.nz() == 1 ? List.of(new RowSpan(0, box.nx())) : filled;
        var smooth = new Band(0, 0, this.box.planeSize(), this.box.nz(), this.box, rows);
        for (int level = 0; level < levelCount; level++) {
            levels.add(new WaveletLevel(kernels, smooth, lowPass, shifts >> (3 * level)));
            smooth = levels.getLast().band(0);
        }
    }

    /** The array's size as the bands see it: a 2-D image lies in y and z. */
    public Shape box() {
        return box;
    }

    /** Serves every shift of this transform. */
    public Scratch newScratch() {
        return new Scratch(new WaveletLevel.Space(box, taps));
    }

    /** The smoothest, and then the details. */
    public List<Band> bands() {
        return Stream.concat(Stream.of(levels.getLast().band(0)), detailBands().stream())
                .toList();
    }

    /** Every band but the smoothest. */
    public List<Band> detailBands() {
        return levels.stream()
                .flatMap(level -> IntStream.range(1, 8).mapToObj(level::band))
                .filter(band -> band.size.size() > 0)
                .toList();
    }

    /** For each plane of the {@link #box}, the rows outside which all coefficients are zero. */
    public List<RowSpan> filledRows() {
        var rows = new RowSpan[box.nx()];
        Arrays.fill(rows, RowSpan.NONE);
        for (Band band : bands()) {
            for (int x = 0; x < band.size.nx(); x++) {
                RowSpan own = band.filled.get(x);
                if (own.count() > 0) {
                    int first = band.index(x, own.first(), 0) / box.nz();
                    int last = band.index(x, own.end() - 1, 0) / box.nz();
                    rows[first / box.ny()] =
                            rows[first / box.ny()].with(new RowSpan(first % box.ny(), last % box.ny() + 1));
                }
            }
        }
        return List.of(rows);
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
        for (int y = 0; y < withinRows.size(); y++) {
            RowSpan kept = withinRows.get(y);
            Arrays.fill(values, box.indexZFastest(0, y, 0), box.indexZFastest(0, y, kept.first()), 0);
            Arrays.fill(values, box.indexZFastest(0, y, kept.end()), box.indexZFastest(0, y, box.nz()), 0);
        }
    }
}
