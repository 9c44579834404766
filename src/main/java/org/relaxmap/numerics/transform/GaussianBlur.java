package org.relaxmap.numerics.transform;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Air;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.kernel.RowFilter;
import org.relaxmap.numerics.kernel.Runs;
import org.relaxmap.numerics.kernel.Taps;

/** A separable Gaussian blur of a real 3-D array that is zero beyond its edges. For one thread. */
public final class GaussianBlur {
    private static final double REACH_IN_SIGMAS = 2.5;

    private final Kernels kernels;
    private final Shape box;
    private final Taps[] alongX;
    private final RowFilter alongY;
    private final Taps alongZ;
    private final int reachY;
    private final int margin;
    private final float[] plane;
    private final float[] paddedRows;

    /** The widths are standard deviations, in voxels. */
    public GaussianBlur(Kernels kernels, Shape box, double sigmaX, double sigmaY, double sigmaZ) {
        this.kernels = kernels;
        this.box = box.squeezed();
        boolean flat = box.nz() == 1;
        alongX = Arrays.stream(cutAtEdges(bell(flat ? 0 : sigmaX), this.box.nx()))
                .map(taps -> taps.strided(this.box.planeSize()))
                .toArray(Taps[]::new);
        double[] bellY = bell(flat ? sigmaX : sigmaY);
        alongY = new RowFilter(cutAtEdges(bellY, this.box.ny()), 1, this.box.nz());
        reachY = bellY.length / 2;
        double[] bell = bell(flat ? sigmaY : sigmaZ);
        alongZ = Taps.of(IntStream.range(0, bell.length).toArray(), bell);
        margin = bell.length / 2;
        plane = new float[this.box.planeSize()];
        paddedRows = new float[this.box.ny() * (this.box.nz() + 2 * margin)];
    }

    /** The weights of one axis, which sum to 1. */
    public static double[] bell(double sigma) {
        int reach = (int) Math.round(REACH_IN_SIGMAS * sigma);
        double[] bell = new double[2 * reach + 1];
        Arrays.setAll(bell, i -> i == reach ? 1 : StrictMath.exp(-0.5 * (i - reach) * (i - reach) / (sigma * sigma)));
        double sum = Arrays.stream(bell).sum();
        return Arrays.stream(bell).map(weight -> weight / sum).toArray();
    }

    private static Taps[] cutAtEdges(double[] bell, int n) {
        int reach = bell.length / 2;
        Taps[] rows = new Taps[n];
        Arrays.setAll(rows, i -> {
            int first = Math.max(0, i - reach);
            int end = Math.min(n, i + reach + 1);
            double[] weights = Arrays.copyOfRange(bell, first - i + reach, end - i + reach);
            return Taps.of(IntStream.range(first, end).toArray(), weights);
        });
        return rows;
    }

    /** The two arrays must differ. */
    public void apply(float[] source, float[] target) {
        for (int x = 0; x < box.nx(); x++) {
            applyToPlane(source, x, target, x * box.planeSize());
        }
    }

    /** The voxels in a plane of the result. A 2-D image is one plane. */
    public int planeSize() {
        return box.planeSize();
    }

    /** Writes one plane of the result, from index {@code to}. */
    public void applyToPlane(float[] source, int x, float[] target, int to) {
        int padded = box.nz() + 2 * margin;
        kernels.filter(source, 0, alongX[x], plane, 0, plane.length);
        RowSpan filled = RowSpan.around(box.ny(), y -> !Air.fills(plane, y * box.nz(), box.nz()));
        int first = Math.max(0, filled.first() - reachY);
        int end = filled.count() == 0 ? 0 : Math.min(box.ny(), filled.end() + reachY);
        alongY.apply(kernels, plane, 0, new RowSpan(first, end), box.nz(), paddedRows, first * padded + margin, padded);
        var rows = new Runs(end - first, box.nz(), padded, box.nz());
        kernels.filter(paddedRows, first * padded, alongZ, target, to + first * box.nz(), rows);
        Arrays.fill(target, to, to + first * box.nz(), 0);
        Arrays.fill(target, to + end * box.nz(), to + box.planeSize(), 0);
    }
}
