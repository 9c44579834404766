package org.relaxmap.pipeline.b1;

import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** Lays a calibration image over a scan, to see what it holds at a lattice of the scan's voxels. */
record GridOverlap(Geometry scan, Geometry image) {
    static final int OUTSIDE = -1;

    private static final int POINTS_PER_AXIS = 40;

    /** The scan's voxels on an even lattice over the middle {@code share} of each axis. */
    IntStream lattice(double share) {
        Shape shape = scan.shape();
        return along(shape.nz(), share)
                .flatMap(z -> along(shape.ny(), share)
                        .flatMap(y -> along(shape.nx(), share).map(x -> shape.index(x, y, z))));
    }

    private static IntStream along(int size, double share) {
        return IntStream.range(0, POINTS_PER_AXIS)
                .map(i -> (int) (size * (0.5 + share * ((i + 0.5) / POINTS_PER_AXIS - 0.5))))
                .distinct();
    }

    /** The image's voxel that holds the centre of the scan's, or {@link #OUTSIDE}. */
    int imageVoxel(int scanVoxel) {
        int row = scanVoxel / scan.shape().nx();
        int slice = row / scan.shape().ny();
        Vec3 at = image.indicesOf(scan.positionMm(
                scanVoxel % scan.shape().nx(), row % scan.shape().ny(), slice));
        Shape shape = image.shape();
        int x = nearest(at.x(), shape.nx());
        int y = nearest(at.y(), shape.ny());
        int z = nearest(at.z(), shape.nz());
        return x == OUTSIDE || y == OUTSIDE || z == OUTSIDE ? OUTSIDE : shape.index(x, y, z);
    }

    private static int nearest(double index, int size) {
        // A little past the last voxel's face, so that grids which share a field of view count as covering each other.
        return index >= -0.75 && index <= size - 0.25 ? Math.clamp(Math.round(index), 0, size - 1) : OUTSIDE;
    }

    /** The share of the lattice over the {@code middle} that lies within the image's field of view. */
    double share(double middle) {
        return lattice(middle)
                .map(voxel -> imageVoxel(voxel) == OUTSIDE ? 0 : 1)
                .average()
                .orElseThrow();
    }

    /** A clause that compares the image with the scan along an axis on which it spans under half of it, or null. */
    @Nullable
    String thinness() {
        for (Vec3 edge : edgesMm(image)) {
            double scanMm = edgesMm(scan).stream()
                    .mapToDouble(scanEdge -> Math.abs(scanEdge.dot(edge)) / edge.length())
                    .max()
                    .orElseThrow();
            if (2 * edge.length() < scanMm) {
                return "it spans " + Notes.figure(edge.length()) + " mm where the scan spans " + Notes.figure(scanMm)
                        + " mm";
            }
        }
        return null;
    }

    /** The shortest first. */
    private static List<Vec3> edgesMm(Geometry grid) {
        Shape shape = grid.shape();
        return Stream.of(
                        grid.stepXMm().times(shape.nx()),
                        grid.stepYMm().times(shape.ny()),
                        grid.stepZMm().times(shape.nz()))
                .sorted(Comparator.comparingDouble(Vec3::length))
                .toList();
    }

    /** The finite values above zero that lie over the lattice. */
    double[] positiveValues(Volume volume, double share) {
        DoubleStream values = lattice(share)
                .map(this::imageVoxel)
                .filter(voxel -> voxel != OUTSIDE)
                .mapToDouble(voxel -> volume.values()[voxel]);
        return values.filter(value -> value > 0 && Double.isFinite(value)).toArray();
    }
}
