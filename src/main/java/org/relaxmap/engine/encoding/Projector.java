package org.relaxmap.engine.encoding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Aligned;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.transform.CoilPlane;
import org.relaxmap.numerics.transform.LineTable;
import org.relaxmap.numerics.transform.PlaneEncoder;
import org.relaxmap.numerics.transform.RigidWarp;

/** Takes planes of an image in the scanner's frame to their samples and back. Each worker has its own scratch space. */
public final class Projector {
    private static final int POOLED_FLOATS = 1 << 21;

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

    private Projector(Projector whole, List<CoilPlane> coils) {
        compute = whole.compute;
        box = whole.box;
        ny = whole.ny;
        support = whole.support;
        encoders = whole.encoders;
        voxelMm = whole.voxelMm;
        this.coils = coils;
    }

    /** One for these coils alone, on the terms of {@link CoilPlane#only}. It shares this one's scratch space. */
    Projector ofCoils(int first, int end) {
        return new Projector(
                this, coils.stream().map(plane -> plane.only(first, end)).toList());
    }

    /** The largest sum of its coils' squared sensitivities in plane x. That of all coils is 1. */
    double largestPower(int x) {
        return coils.get(x).largestPower();
    }

    public int coils() {
        return coils.getFirst().coils();
    }

    /** One for these planes alone. */
    public Projector only(int[] planes) {
        return new Projector(
                compute,
                ny,
                box.nz(),
                voxelMm,
                Arrays.stream(planes).mapToObj(coils::get).toList());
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
        return new LineTable(compute.kernels(), ny, box.nz(), lines);
    }

    /** Room for one plane's samples, with a row for each line. */
    public ComplexMatrix newSamples(int lines) {
        return ComplexMatrix.zeros(lines, coils.getFirst().width());
    }

    /** The same for every plane, in a few arrays that are too large for Java to copy from one generation to the next. */
    public List<ComplexMatrix> newSamplesOfAllPlanes(int lines) {
        int width = coils.getFirst().width();
        int together = Math.clamp(POOLED_FLOATS / (2L * Math.max(1, lines) * width), 1, box.nx());
        int pools = Math.ceilDiv(box.nx(), together);
        int each = Math.ceilDiv(box.nx(), pools);
        List<float[]> data = compute.allocate(pools, () -> new float[Aligned.START + 2 * each * lines * width]);
        return IntStream.range(0, box.nx())
                .mapToObj(x -> new ComplexMatrix(
                        data.get(x / each),
                        Aligned.START + x % each * 2 * lines * width,
                        width,
                        lines,
                        width,
                        2 * width,
                        1))
                .toList();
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

    /** Overwrites the result with AᴴA image, on the terms of {@link #addNormal}. */
    void setNormal(int worker, int x, LineTable lines, ComplexArray image, int at, ComplexArray result) {
        Arrays.fill(result.re(), 0);
        Arrays.fill(result.im(), 0);
        addNormal(worker, x, lines, image, at, result);
    }

    /** result += AᴴA image in plane x, which starts at {@code at} of the image and at 0 of the result. */
    void addNormal(int worker, int x, LineTable lines, ComplexArray image, int at, ComplexArray result) {
        encoders.get(worker).addNormal(coils.get(x), lines, image, at, result, 0);
    }
}
