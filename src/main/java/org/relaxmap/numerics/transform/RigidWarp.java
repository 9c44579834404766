package org.relaxmap.numerics.transform;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.geometry.euclidean.threed.Vector3D;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * Moves a complex image rigidly about its voxel floor(N / 2), by Fourier shears along z, y and x, and for a larger
 * turn along y and z again. It is
 * unitary, so it neither blurs nor colours noise; what leaves one edge comes back at the other.
 */
public final class RigidWarp {
    private static final int REFINEMENTS = 5;

    /** In voxels, half-way to the edge of the box. No move is measured as closely. */
    private static final double NEGLIGIBLE = 0.04;

    private final Parallel parallel;
    private final Shape box;
    private final double[] voxelMm;
    private final List<List<LineShifter>> shifters;

    /** Moves each point along one axis by {@code offset + slopes · position}, in mm. */
    private record Shear(int axis, double[] slopes, double offset) {}

    public RigidWarp(Kernels kernels, Parallel parallel, Shape box, double voxelXMm, double voxelYMm, double voxelZMm) {
        this.parallel = parallel;
        this.box = box;
        voxelMm = new double[] {voxelXMm, voxelYMm, voxelZMm};
        shifters = Stream.generate(() -> Stream.of(box.nx(), box.ny(), box.nz())
                        .map(n -> LineShifter.of(kernels, n))
                        .toList())
                .limit(parallel.threads())
                .toList();
    }

    /** In place, on all threads. */
    public void apply(RigidMove move, ComplexArray image) {
        if (!move.isNone()) {
            run(shears(move), 1, image);
        }
    }

    /** The exact inverse, and so the adjoint, of {@link #apply}. */
    public void undo(RigidMove move, ComplexArray image) {
        if (!move.isNone()) {
            run(shears(move).reversed(), -1, image);
        }
    }

    /**
     * Moves an image, lets {@code moved} change each of its planes x, and moves it back. Each plane is handed over while
     * it is cached, which saves most passes over memory.
     *
     * @param fill writes a plane of the image, and {@code take} reads one of the result
     * @param seen whether {@code moved} and {@code take} need a plane; in the others they get nothing of use
     */
    public void thereAndBack(
            RigidMove move,
            ComplexArray image,
            IntPredicate seen,
            Parallel.Body fill,
            Parallel.Body moved,
            Parallel.Body take) {
        List<Shear> shears = shears(move);
        parallel.forEach(box.nx(), (worker, x) -> {
            fill.run(worker, x);
            shearPlane(worker, shears.subList(0, 2), 1, x, image);
        });
        parallel.forEach(box.ny(), (worker, y) -> shear(worker, shears.get(2), 1, y, image));
        parallel.forEach(box.nx(), (worker, x) -> {
            if (seen.test(x)) {
                shearPlane(worker, shears.subList(3, 5), 1, x, image);
                moved.run(worker, x);
                shearPlane(worker, shears.subList(3, 5).reversed(), -1, x, image);
            } else {
                Arrays.fill(image.re(), box.indexZFastest(x, 0, 0), box.indexZFastest(x + 1, 0, 0), 0);
                Arrays.fill(image.im(), box.indexZFastest(x, 0, 0), box.indexZFastest(x + 1, 0, 0), 0);
            }
        });
        parallel.forEach(box.ny(), (worker, y) -> shear(worker, shears.get(2), -1, y, image));
        parallel.forEach(box.nx(), (worker, x) -> {
            if (seen.test(x)) {
                shearPlane(worker, shears.subList(0, 2).reversed(), -1, x, image);
            }
            take.run(worker, x);
        });
    }

    private void run(List<Shear> shears, int sign, ComplexArray image) {
        parallel.forEach(box.nx(), (worker, x) -> shearPlane(worker, shears.subList(0, 2), sign, x, image));
        parallel.forEach(box.ny(), (worker, y) -> shear(worker, shears.get(2), sign, y, image));
        parallel.forEach(box.nx(), (worker, x) -> shearPlane(worker, shears.subList(3, 5), sign, x, image));
    }

    private void shearPlane(int worker, List<Shear> shears, int sign, int x, ComplexArray image) {
        for (Shear shear : shears) {
            shear(worker, shear, sign, x, image);
        }
    }

    /** Shears one sheet of lines: a row y for the shear along x, and else a plane x. */
    private void shear(int worker, Shear shear, int sign, int sheet, ComplexArray image) {
        int[] sizes = {box.nx(), box.ny(), box.nz()};
        int[] strides = {box.planeSize(), box.nz(), 1};
        int along = shear.axis;
        int fixed = along == 0 ? 1 : 0;
        int across = 3 - along - fixed;
        int fromCentre = sheet - sizes[fixed] / 2;
        int firstLine = -(sizes[across] / 2);
        double slope = shear.slopes[across] * voxelMm[across];
        double first = shear.offset + shear.slopes[fixed] * voxelMm[fixed] * fromCentre + slope * firstLine;
        if (first == 0 && slope == 0) {
            return;
        }
        double scale = sign / voxelMm[along];
        shifters.get(worker)
                .get(along)
                .shift(
                        image,
                        sheet * strides[fixed],
                        strides[along],
                        sizes[across],
                        strides[across],
                        scale * first,
                        scale * slope);
    }

    /**
     * Three shears stretch the image by half the square of the angle. Five, which split the turn symmetrically, do so
     * by a ten-thousandth at ten degrees.
     */
    private List<Shear> shears(RigidMove move) {
        RealMatrix wanted = MatrixUtils.createRealMatrix(move.turn().getMatrix());
        List<Shear> three = fitted(wanted, slopes -> inThree(slopes, move.shiftMm()));
        RealMatrix stretch = product(three).subtract(wanted);
        int[] sizes = {box.nx(), box.ny(), box.nz()};
        return IntStream.range(0, 3).allMatch(i -> Math.abs(stretch.getEntry(i, i)) * sizes[i] / 4 < NEGLIGIBLE)
                ? three
                : fitted(wanted, slopes -> inFive(slopes, move.shiftMm()));
    }

    /** Refines the slopes until only the diagonal of the shears' product is off. */
    private static List<Shear> fitted(RealMatrix wanted, Function<RealMatrix, List<Shear>> split) {
        RealMatrix slopes = MatrixUtils.createRealMatrix(3, 3);
        for (int i = 0; i <= REFINEMENTS; i++) {
            slopes = slopes.add(wanted.subtract(product(split.apply(slopes))));
            for (int axis = 0; axis < 3; axis++) {
                slopes.setEntry(axis, axis, 0);
            }
        }
        return split.apply(slopes);
    }

    private static RealMatrix product(List<Shear> shears) {
        RealMatrix product = MatrixUtils.createRealIdentityMatrix(3);
        for (Shear shear : shears) {
            RealMatrix step = MatrixUtils.createRealMatrix(3, 3);
            step.setRow(shear.axis, shear.slopes);
            product = product.add(step.multiply(product));
        }
        return product;
    }

    /** They are followed by two that move nothing, and cost nothing. */
    private static List<Shear> inThree(RealMatrix slopes, Vector3D mm) {
        double[] x = slopes.getRow(0);
        double[] y = slopes.getRow(1);
        return List.of(
                new Shear(2, slopes.getRow(2), mm.getZ()),
                new Shear(1, y, mm.getY() - y[2] * mm.getZ()),
                new Shear(0, x, mm.getX() - x[1] * mm.getY() - x[2] * mm.getZ()),
                new Shear(1, new double[3], 0),
                new Shear(2, new double[3], 0));
    }

    private static List<Shear> inFive(RealMatrix slopes, Vector3D mm) {
        double[] y = slopes.getRowVector(1).mapDivide(2).toArray();
        double[] z = slopes.getRowVector(2).mapDivide(2).toArray();
        return List.of(
                new Shear(2, z, 0),
                new Shear(1, y, 0),
                new Shear(0, slopes.getRow(0), mm.getX()),
                new Shear(1, y, mm.getY() - y[0] * mm.getX()),
                new Shear(2, z, mm.getZ() - z[0] * mm.getX() - z[1] * mm.getY()));
    }
}
