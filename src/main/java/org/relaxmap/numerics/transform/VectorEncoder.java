package org.relaxmap.numerics.transform;

import static jdk.incubator.vector.FloatVector.fromArray;
import static org.relaxmap.numerics.kernel.VectorLanes.F;
import static org.relaxmap.numerics.kernel.VectorLanes.LANES;
import static org.relaxmap.numerics.transform.LaneFft.POINT;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.ComplexMatrix;

/**
 * The encoding operator with a coil in each lane, or in two with {@link VectorPairs}. Rows outside the support are skipped. Each column is then transformed,
 * sampled and transformed back while it is in the first-level cache.
 */
final class VectorEncoder implements PlaneEncoder {
    private final int ny;
    private final int nz;
    private final int coilsInVector;

    /** The points of a row. */
    private final int columns;

    private final @Nullable VectorPairs pairs;
    private final VectorRow alongZ;
    private final VectorColumn alongY;

    /** The room of a row or a column, a row of zeros, a row to discard, and then the plane's rows. */
    private final float[] work;

    private final int zeros;
    private final int spare;
    private final int rowStride;

    /** For each y, the first of the coils' rows that appears there, or -1. */
    private final int[] firstRow;

    /** The plane that this table and the columns' routes are for. All contrasts of one are encoded in turn. */
    private @Nullable CoilPlane routed;

    private VectorEncoder(int ny, int nz) {
        this.ny = ny;
        this.nz = nz;
        int voxelsInVector = CoilPlane.voxelsInVector(LANES, nz);
        coilsInVector = LANES / voxelsInVector;
        columns = nz / voxelsInVector;
        pairs = voxelsInVector == 2 ? new VectorPairs(nz) : null;
        // An odd number of points, so that a column does not fall into one cache set.
        rowStride = (columns | 1) * POINT;
        zeros = Aligned.START + Math.max(columns + 1, VectorColumn.points(ny)) * POINT;
        spare = zeros + rowStride;
        work = Aligned.floats(rowAt(ny));
        alongZ =
                new VectorRow(columns, pairs != null, (float) (1 / Math.sqrt((double) ny * nz) / CoilPlane.UNIT), work);
        alongY = new VectorColumn(ny, work);
        firstRow = new int[ny];
    }

    private int rowAt(int y) {
        return spare + (y + 1) * rowStride;
    }

    /** Keeps callers from linking this class where the Vector API is absent. */
    static PlaneEncoder create(int ny, int nz) {
        return new VectorEncoder(ny, nz);
    }

    @Override
    public void forward(CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexMatrix samples) {
        routeColumns(coils);
        for (int coil = coils.firstUsed; coil < coils.endUsed; coil += coilsInVector) {
            transformRows(coils, coil, image, at);
            for (int z = 0; z < columns; z++) {
                alongY.sample(lines, z);
                if (pairs != null) {
                    pairs.join(work, alongY.samples(), z, lines);
                }
                exchange(lines, z, samples, coil, true);
            }
        }
    }

    @Override
    public void addAdjoint(CoilPlane coils, LineTable lines, ComplexMatrix samples, ComplexArray image, int at) {
        routeColumns(coils);
        for (int coil = coils.firstUsed; coil < coils.endUsed && coils.points() > 0; coil += coilsInVector) {
            for (int z = 0; z < columns; z++) {
                exchange(lines, z, samples, coil, false);
                if (pairs != null) {
                    pairs.part(work, alongY.samples(), z, lines);
                }
                alongY.restore(lines, z);
            }
            restoreRows(coils, coil, image, at);
        }
    }

    @Override
    public void addNormal(
            CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexArray result, int resultAt) {
        routeColumns(coils);
        for (int coil = coils.firstUsed; coil < coils.endUsed && coils.points() > 0; coil += coilsInVector) {
            transformRows(coils, coil, image, at);
            for (int z = 0; z < columns; z++) {
                alongY.sample(lines, z);
                if (pairs != null) {
                    pairs.keepSampled(work, alongY.samples(), z, lines);
                }
                alongY.restore(lines, z);
            }
            restoreRows(coils, coil, result, resultAt);
        }
    }

    /** Copies the lines of a column between its points and the samples. */
    private void exchange(LineTable lines, int column, ComplexMatrix samples, int coil, boolean toSamples) {
        int first = lines.firstOfColumn[column];
        for (int voxel = 0; voxel < lines.line.length; voxel++) {
            int[] line = lines.line[voxel];
            int point = alongY.samples() + voxel * coilsInVector;
            for (int i = first; i < lines.firstOfColumn[column + 1]; i++, point += POINT) {
                if (line[i] >= 0 && toSamples) {
                    copyCoils(work, point, LANES, samples.data(), samples.index(line[i], coil), samples.toImaginary());
                } else if (line[i] >= 0) {
                    copyCoils(samples.data(), samples.index(line[i], coil), samples.toImaginary(), work, point, LANES);
                }
            }
        }
    }

    /** Each side's imaginary parts lie so far after its real parts. */
    private void copyCoils(float[] source, int from, int sourceGap, float[] target, int to, int targetGap) {
        if (pairs != null) {
            fromArray(VectorPairs.HALF, source, from).intoArray(target, to);
            fromArray(VectorPairs.HALF, source, from + sourceGap).intoArray(target, to + targetGap);
        } else {
            fromArray(F, source, from).intoArray(target, to);
            fromArray(F, source, from + sourceGap).intoArray(target, to + targetGap);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void routeColumns(CoilPlane coils) {
        if (coils == routed) {
            return;
        }
        routed = coils;
        Arrays.fill(firstRow, -1);
        for (int row = coils.rows() - 1; row >= 0; row--) {
            if (coils.sees(row)) {
                firstRow[coils.foldedRow(row, ny)] = row;
            }
        }
        alongY.route(y -> firstRow[y] >= 0 ? rowAt(y) : zeros, y -> firstRow[y] >= 0 ? rowAt(y) : spare);
    }

    private void transformRows(CoilPlane coils, int firstCoil, ComplexArray image, int at) {

        for (int row = 0; row < coils.rows(); row++) {
            if (coils.sees(row)) {
                int y = coils.foldedRow(row, ny);
                alongZ.transform(coils, row, firstCoil, image, at + row * nz, row == firstRow[y] ? rowAt(y) : spare);
                if (row != firstRow[y]) {
                    addRow(spare, rowAt(y));
                }
            }
        }
    }

    private void addRow(int from, int to) {
        for (int i = 0; i < columns * POINT; i += LANES) {
            fromArray(F, work, to + i).add(fromArray(F, work, from + i)).intoArray(work, to + i);
        }
    }

    private void restoreRows(CoilPlane coils, int firstCoil, ComplexArray image, int at) {
        // Backwards, to start with the rows whose sensitivities are likeliest still to be cached.
        for (int row = coils.rows() - 1; row >= 0; row--) {
            if (coils.sees(row)) {
                alongZ.restore(coils, row, firstCoil, image, at + row * nz, rowAt(coils.foldedRow(row, ny)));
            }
        }
    }
}
