package org.relaxmap.engine.tissue;

import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/**
 * The maps' voxels in blocks of about 3 mm. Whatever is smooth is worked out on these, which have less noise, and
 * number about the same at any resolution.
 */
final class Cells {
    private static final double USUAL_MM = 2.9;

    private final Compute compute;
    private final Shape voxels;
    private final Shape block;
    private final Shape box;
    private final Vec3 sizeMm;

    Cells(Compute compute, Shape voxels, Vec3 voxelMm) {
        this.compute = compute;
        this.voxels = voxels;
        block = new Shape(perCell(voxelMm.x()), perCell(voxelMm.y()), perCell(voxelMm.z()));
        box = new Shape(
                Math.ceilDiv(voxels.nx(), block.nx()),
                Math.ceilDiv(voxels.ny(), block.ny()),
                Math.ceilDiv(voxels.nz(), block.nz()));
        sizeMm = new Vec3(block.nx() * voxelMm.x(), block.ny() * voxelMm.y(), block.nz() * voxelMm.z());
    }

    private static int perCell(double voxelMm) {
        return Math.max(1, (int) Math.round(USUAL_MM / voxelMm));
    }

    Shape box() {
        return box;
    }

    Vec3 sizeMm() {
        return sizeMm;
    }

    double volumeMl(IntPredicate region) {
        return where(region).count() * sizeMm.x() * sizeMm.y() * sizeMm.z() / 1e3;
    }

    IntStream where(IntPredicate region) {
        return IntStream.range(0, box.size()).filter(region);
    }

    float[] of(IntToDoubleFunction value) {
        float[] values = new float[box.size()];
        compute.parallel().forEach(box.nx(), x -> {
            for (int i = box.indexZFastest(x, 0, 0), end = i + box.planeSize(); i < end; i++) {
                values[i] = (float) value.applyAsDouble(i);
            }
        });
        return values;
    }

    /** Each cell's mean of a function of the voxel's index. */
    float[] mean(IntToDoubleFunction ofVoxel) {
        return means(1, (voxel, sums, cell) -> sums[0][cell] += (float) ofVoxel.applyAsDouble(voxel))[0];
    }

    /** Adds a voxel's values to those of its cell. */
    interface Terms {
        void add(int voxel, float[][] sums, int cell);
    }

    /** Likewise for several values, in one pass. */
    float[][] means(int count, Terms terms) {
        float[][] means = new float[count][box.size()];
        int[] cellAlongZ =
                IntStream.range(0, voxels.nz()).map(z -> z / block.nz()).toArray();
        compute.parallel().forEach(box.nx(), cellX -> {
            int[] counts = new int[box.planeSize()];
            int first = box.indexZFastest(cellX, 0, 0);
            for (int x = cellX * block.nx(); x < Math.min(voxels.nx(), (cellX + 1) * block.nx()); x++) {
                for (int y = 0; y < voxels.ny(); y++) {
                    int row = y / block.ny() * box.nz();
                    int voxel = voxels.indexZFastest(x, y, 0);
                    for (int cell : cellAlongZ) {
                        terms.add(voxel++, means, first + row + cell);
                        counts[row + cell]++;
                    }
                }
            }
            for (float[] mean : means) {
                for (int cell = 0; cell < counts.length; cell++) {
                    mean[first + cell] /= counts[cell];
                }
            }
        });
        return means;
    }

    /** Zero lies beyond the grid. */
    float[] blurred(IntToDoubleFunction value, double sigmaMm) {
        float[] result = new float[box.size()];
        compute.blur(box, sizeMm, sigmaMm).apply(of(value), result);
        return result;
    }

    /** The share of each cell's surroundings that lies in a region. A region that the grid cuts off has no edge there. */
    float[] share(IntPredicate region, double sigmaMm) {
        float[] within = blurred(i -> region.test(i) ? 1 : 0, sigmaMm);
        float[] all = blurred(_ -> 1, sigmaMm);
        return of(i -> within[i] / all[i]);
    }

    /** Back on the maps' voxels, by linear interpolation. */
    float[] interpolated(float[] values) {
        float[] result = new float[voxels.size()];
        Between[] alongZ = IntStream.range(0, voxels.nz())
                .mapToObj(z -> Between.of(z, block.nz(), box.nz()))
                .toArray(Between[]::new);
        compute.parallel().forEach(voxels.nx(), x -> {
            Between across = Between.of(x, block.nx(), box.nx());
            float[] plane = new float[box.planeSize()];
            for (int i = 0; i < plane.length; i++) {
                plane[i] = across.at(values, i, plane.length);
            }
            float[] row = new float[box.nz()];
            for (int y = 0; y < voxels.ny(); y++) {
                Between down = Between.of(y, block.ny(), box.ny());
                for (int i = 0; i < row.length; i++) {
                    row[i] = down.at(plane, i, row.length);
                }
                for (int z = 0; z < alongZ.length; z++) {
                    result[voxels.indexZFastest(x, y, z)] = alongZ[z].at(row, 0, 1);
                }
            }
        });
        return result;
    }

    /** A voxel's place between the centres of two cells along one axis. */
    private record Between(int below, int above, float share) {
        static Between of(int voxel, int perCell, int cells) {
            double position = Math.clamp((voxel + 0.5) / perCell - 0.5, 0, cells - 1);
            int below = (int) position;
            return new Between(below, Math.min(below + 1, cells - 1), (float) (position - below));
        }

        float at(float[] values, int offset, int stride) {
            return (1 - share) * values[offset + below * stride] + share * values[offset + above * stride];
        }
    }
}
