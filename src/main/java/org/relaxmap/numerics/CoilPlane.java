package org.relaxmap.numerics;

/** The coil sensitivities of one read-out plane. Each row y has one run of z, its support, and is zero elsewhere. */
public final class CoilPlane {
    private final int[] start;
    private final int[] end;
    private final int[] pointsBefore;
    private final int coils;
    private final ComplexMatrix values;

    /** Zero sensitivities, to be filled in through {@link #row}, on z from {@code start[y]} up to {@code end[y]}. */
    public CoilPlane(int[] start, int[] end, int coils, Kernels kernels) {
        this.start = start.clone();
        this.end = end.clone();
        this.coils = coils;
        pointsBefore = new int[start.length + 1];
        for (int y = 0; y < start.length; y++) {
            pointsBefore[y + 1] = pointsBefore[y] + end[y] - start[y];
        }
        int width = width(coils, kernels);
        // A plane that is too large for the caches is also large enough to be aligned.
        float[] data = new float[Aligned.START + 2 * points() * width];
        values = new ComplexMatrix(data, Aligned.START, width, points(), width, 2 * width, 1);
    }

    /** The number of coils, padded with silent ones to whole vectors. */
    public static int width(int coils, Kernels kernels) {
        return Math.ceilDiv(coils, kernels.lanes()) * kernels.lanes();
    }

    public int width() {
        return values.columns();
    }

    public int coils() {
        return coils;
    }

    public int start(int y) {
        return start[y];
    }

    public int end(int y) {
        return end[y];
    }

    /** The size of the support. */
    public int points() {
        return pointsBefore[start.length];
    }

    /** A view with a row for each z of the run, and a column for each coil. */
    public ComplexMatrix row(int y) {
        return values.rows(pointsBefore[y], end[y] - start[y]);
    }
}
