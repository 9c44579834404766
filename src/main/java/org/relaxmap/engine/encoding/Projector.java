package org.relaxmap.engine.encoding;

import java.util.List;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.transform.CoilPlane;
import org.relaxmap.numerics.transform.LineTable;
import org.relaxmap.numerics.transform.PlaneEncoder;
import org.relaxmap.numerics.transform.RigidWarp;

/** Takes planes of an image in the scanner's frame to their samples and back. Each worker has its own scratch space. */
public final class Projector {
    private final Compute compute;
    private final Shape box;
    private final int ny;
    private final List<CoilPlane> coils;
    private final Support support;
    private final List<PlaneEncoder> encoders;
    private final Vec3 voxelMm;

    /** The field of view has {@code ny} rows. The images have as many as the coils, which may be more. */
    public Projector(Compute compute, int ny, int nz, Vec3 voxelMm, List<CoilPlane> coils) {
        this.compute = compute;
        this.coils = coils;
        this.voxelMm = voxelMm;
        this.ny = ny;
        box = new Shape(coils.size(), coils.getFirst().rows(), nz);
        support = new Support(box, coils);
        encoders = compute.perWorker(() -> PlaneEncoder.of(compute.kernels(), ny, nz));
    }

    public Compute compute() {
        return compute;
    }

    public Shape box() {
        return box;
    }

    int fieldOfViewRows() {
        return ny;
    }

    public Vec3 voxelMm() {
        return voxelMm;
    }

    public Support support() {
        return support;
    }

    /** The samples of a line in plane x that count: none where the coils see nothing. */
    public int coilsAt(int x) {
        return coils.get(x).points() > 0 ? coils.get(x).coils() : 0;
    }

    public LineTable table(int[] lines) {
        return new LineTable(ny, box.nz(), lines);
    }

    /** Room for one plane's samples, with a row for each line. */
    public ComplexMatrix newSamples(int lines) {
        return ComplexMatrix.zeros(lines, coils.getFirst().width());
    }

    public RigidWarp newWarp() {
        return new RigidWarp(compute.kernels(), compute.parallel(), box, voxelMm.x(), voxelMm.y(), voxelMm.z());
    }

    /** samples = A image, in plane x. */
    public void forward(int worker, int x, LineTable lines, ComplexArray image, ComplexMatrix samples) {
        encoders.get(worker).forward(coils.get(x), lines, image, box.indexZFastest(x, 0, 0), samples);
    }

    /** image += Aᴴ samples, in plane x. */
    public void addAdjoint(int worker, int x, LineTable lines, ComplexMatrix samples, ComplexArray image) {
        encoders.get(worker).addAdjoint(coils.get(x), lines, samples, image, box.indexZFastest(x, 0, 0));
    }

    /** result += AᴴA image, for plane x of the image and from {@code resultAt} of the result. */
    void addNormal(int worker, int x, LineTable lines, ComplexArray image, ComplexArray result, int resultAt) {
        encoders.get(worker).addNormal(coils.get(x), lines, image, box.indexZFastest(x, 0, 0), result, resultAt);
    }
}
