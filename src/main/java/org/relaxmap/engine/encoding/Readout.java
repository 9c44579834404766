package org.relaxmap.engine.encoding;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.mri.KSpace;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.transform.CoilPlane;
import org.relaxmap.numerics.transform.ReadoutFft;

/** Reads lines, transforms the read-out, crops its oversampling and mixes the coils, a batch of lines at a time. */
public final class Readout {
    private static final int BATCH = 16;

    private final Compute compute;
    /** The positions along the transformed read-out that are kept. */
    private final int[] positions;

    private final int samples;
    private final int coils;
    private final int width;
    private final List<Scratch> scratch;

    private record Scratch(ReadoutFft fft, float[] line, float[] batch) {}

    /** Keeps the central {@code planes} positions of each read-out of scans shaped like this one. */
    public Readout(Compute compute, KSpace like, int planes) {
        this(
                compute,
                like.shape().nx(),
                like.coils(),
                central(planes, like.shape().nx()));
    }

    private Readout(Compute compute, int samples, int coils, int[] positions) {
        this.compute = compute;
        this.samples = samples;
        this.coils = coils;
        this.positions = positions;
        width = CoilPlane.width(coils, compute.kernels());
        scratch = compute.perWorker(() -> new Scratch(
                ReadoutFft.of(compute.kernels(), samples, coils, positions),
                new float[2 * coils * samples],
                new float[BATCH * lineStride()]));
    }

    /** Padded, so that the lines of one plane do not share a cache set. */
    private int lineStride() {
        return 2 * width * (positions.length | 1);
    }

    private static int[] central(int planes, int samples) {
        return IntStream.range(0, planes).map(x -> samples / 2 - planes / 2 + x).toArray();
    }

    /** One that keeps only these of this one's planes. */
    public Readout only(int[] planes) {
        return new Readout(
                compute,
                samples,
                coils,
                Arrays.stream(planes).map(x -> positions[x]).toArray());
    }

    public int planes() {
        return positions.length;
    }

    /** The transform leaves its samples this much larger than a unitary one would. */
    public double gain() {
        return Math.sqrt(samples);
    }

    /**
     * Sets {@code targets[x]}, with a row for each line, to the lines' samples at plane x times {@code mixing[x]}.
     *
     * @param lines as {@code ky * nz + kz}
     * @param mixing has a row for each coil of the scanner
     */
    public void read(
            KSpace kspace, int contrast, int[] lines, List<ComplexMatrix> mixing, List<ComplexMatrix> targets) {
        int nz = kspace.shape().nz();
        int lineStride = lineStride();
        compute.parallel().forEach(Math.ceilDiv(lines.length, BATCH), (worker, batch) -> {
            Scratch own = scratch.get(worker);
            int first = batch * BATCH;
            int count = Math.min(BATCH, lines.length - first);
            for (int i = 0; i < count; i++) {
                kspace.read(contrast, lines[first + i] / nz, lines[first + i] % nz, own.line);
                own.fft.transform(
                        own.line,
                        new ComplexMatrix(own.batch, i * lineStride, width, positions.length, width, 2 * width, 1));
            }
            for (int x = 0; x < positions.length; x++) {
                var raw = new ComplexMatrix(own.batch, 2 * width * x, width, count, coils, lineStride, 1);
                targets.get(x).rows(first, count).setProduct(compute.kernels(), raw, mixing.get(x));
            }
        });
    }
}
