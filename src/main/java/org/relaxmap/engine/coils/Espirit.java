package org.relaxmap.engine.coils;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.CoilPlane;

/**
 * ESPIRiT (Uecker et al., MRM 71:990, 2014) on one read-out plane at a time: sensitivities of unit norm, whose phase
 * makes a low-resolution image real. Blocks of k-space have a row for each line of the centre and a column for each
 * coil. For one thread.
 */
final class Espirit {
    private static final int KERNEL = 6;

    /** A slice's centre is large, and its oversampled read-out needs a longer kernel for the same detail. */
    private static final int LINES_PER_TAP = 6;

    /** Of the calibration matrix's largest squared singular value, the share that still counts as signal. */
    private static final double SIGNAL_SHARE = 5e-4;

    /** The signal's rank is up to twice the kernel's area; this many more dimensions take up the noise. */
    private static final int SPARE_RANK = 24;

    /** The second eigenvalue is as smooth as the kernel is short, so this many rows show where it is high. */
    private static final int SCREENED_ROWS = 3 * KERNEL;

    /** A single set is smooth too. This many rows are solved for each of the kernel's taps, and the rest interpolated. */
    private static final int SOLVED_ROWS_PER_TAP = 12;

    private final Kernels kernels;
    private final Centre centre;
    private final int ny;
    private final int nz;
    private final int coils;
    private final int kernelY;
    private final int kernelZ;
    private final PatchGram gram;
    private final SignalSubspace subspace;

    /** One tap's rows of the projector onto the signal. */
    private final ComplexMatrix projection;

    private final PixelEigenvectors pixels;
    private final Outline outline;

    /** For each y, the first set of sensitivities. */
    private final List<ComplexMatrix> maps;

    /** The plane's blurred image, [y][z]. */
    private final float[][] brightness;

    /** One plane's sensitivities: for the tissue in the field of view, and for any that folds in from beyond it. */
    record Sets(CoilPlane first, CoilPlane second) {}

    /** Another plane, and the matrix that takes a column of its virtual coils to those of this one. */
    record Neighbour(CoilPlane plane, ComplexMatrix toTheseCoils) {}

    Espirit(Kernels kernels, Centre centre, int ny, int nz, int coils, int mostBlocks) {
        this.kernels = kernels;
        this.centre = centre;
        this.ny = ny;
        this.nz = nz;
        this.coils = coils;
        kernelY = kernel(centre.height());
        kernelZ = kernel(centre.width());
        int columns = kernelY * kernelZ * coils;
        gram = new PatchGram(kernels, centre, kernelY, kernelZ, coils, mostBlocks);
        subspace = new SignalSubspace(kernels, columns, 2 * kernelY * kernelZ + SPARE_RANK);
        projection = ComplexMatrix.zeros(coils, columns);
        pixels = new PixelEigenvectors(kernels, centre, ny, nz, kernelY, kernelZ, coils);
        outline = new Outline(ny, nz, kernelY, kernelZ);
        maps = newMaps();
        brightness = new float[ny][];
    }

    private List<ComplexMatrix> newMaps() {
        return Stream.generate(() -> ComplexMatrix.zeros(coils, nz)).limit(ny).toList();
    }

    private static int kernel(int lines) {
        return Math.clamp((lines + 2) / 3, Math.min(lines, 3), Math.max(KERNEL, lines / LINES_PER_TAP));
    }

    static int patchesIn(Centre centre) {
        return (centre.height() - kernel(centre.height()) + 1) * (centre.width() - kernel(centre.width()) + 1);
    }

    /**
     * Takes in one plane.
     *
     * @param blocks the calibration data
     * @param phaseReference the block whose image is to be real
     * @param noiseVariance of a sample
     * @return whether anything lies above the noise; if not, no set may be asked for
     */
    boolean learn(List<ComplexMatrix> blocks, ComplexMatrix phaseReference, double noiseVariance) {
        double noiseEdge = Math.pow(Math.sqrt(blocks.size() * patchesIn(centre)) + Math.sqrt(projection.columns()), 2);
        ComplexMatrix basis = subspace.of(gram.of(blocks), noiseVariance * noiseEdge, SIGNAL_SHARE);
        if (basis.rows() == 0) {
            return false;
        }
        sumDiagonals(basis);
        taper(phaseReference);
        Arrays.setAll(brightness, pixels::learnReference);
        return true;
    }

    /** Those of a plane which holds nothing. */
    Sets empty() {
        return new Sets(unseen(), unseen());
    }

    private CoilPlane unseen() {
        return new CoilPlane(new int[ny], new int[ny], nz, coils, kernels);
    }

    /**
     * The largest second eigenvalue, which nears 1 where two tissues share a pixel. The ghosts of moves and breaths raise
     * it too, but only tissue that leaves the field of view can fold, so it is 0 unless some reaches an edge. The neck
     * reaches a slab's edge in most scans, so along z it must also be low in the middle, where only ghosts can raise it.
     */
    double foldEigenvalue() {
        boolean alongY = outline.crossesAlongY(brightness);
        if (!alongY && !outline.crossesAlongZ(brightness)) {
            return 0;
        }
        ComplexMatrix second = ComplexMatrix.zeros(coils, nz);
        ComplexMatrix turns = ComplexMatrix.zeros(2, nz);
        double largest = 0;
        for (int y = 0; y < ny; y += Math.max(1, ny / SCREENED_ROWS)) {
            float[] values = pixels.second(maps.get(y), pixels.first(y, maps.get(y)), second, turns);
            for (int z = 0; z < nz; z++) {
                if (!alongY && Math.abs(z - nz / 2) <= nz / 8 && values[z] > Outline.SHARED) {
                    return 0;
                }
                largest = Math.max(largest, values[z]);
            }
        }
        return largest;
    }

    Sets oneSet(Outline.Crop crop) {
        float[][] values = new float[ny][];
        int step = Math.max(1, ny / (SOLVED_ROWS_PER_TAP * kernelY));
        values[0] = pixels.first(0, maps.getFirst());
        for (int low = 0; low < ny - 1; low += step) {
            int high = Math.min(low + step, ny - 1);
            values[high] = pixels.first(high, maps.get(high));
            for (int y = low + 1; y < high; y++) {
                float share = (float) (y - low) / (high - low);
                pixels.between(y, maps.get(low), maps.get(high), share, maps.get(y));
                values[y] = new float[nz];
                kernels.combine(1 - share, values[low], 0, share, values[high], 0, values[y], 0, nz);
            }
        }
        return new Sets(packed(maps, outline.ofObject(values, brightness, crop)), unseen());
    }

    /**
     * Those of a plane that lies between two with one set each, which spares it {@link #learn}.
     *
     * @param share how far it lies from the one towards the other
     */
    Sets between(Neighbour low, Neighbour high, float share, ComplexMatrix phaseReference) {
        taper(phaseReference);
        var runs = Outline.Runs.around(low.plane, high.plane);
        ComplexMatrix own = ComplexMatrix.zeros(coils, nz);
        ComplexMatrix below = ComplexMatrix.zeros(coils, nz);
        ComplexMatrix above = ComplexMatrix.zeros(coils, nz);
        for (int y = 0; y < ny; y++) {
            if (runs.end()[y] > runs.start()[y]) {
                low.plane.copyRowTo(y, own);
                below.setProduct(kernels, low.toTheseCoils, own);
                high.plane.copyRowTo(y, own);
                above.setProduct(kernels, high.toTheseCoils, own);
                pixels.learnReference(y);
                pixels.between(y, below, above, share, maps.get(y));
            }
        }
        return new Sets(packed(maps, runs), unseen());
    }

    Sets twoSets(Outline.Crop crop) {
        List<ComplexMatrix> secondMaps = newMaps();
        var sets = new SetSeparation(maps, secondMaps);
        float[][] values = new float[ny][];
        float[][] secondValues = new float[ny][];
        ComplexMatrix turns = ComplexMatrix.zeros(2, nz);
        for (int i = 0; i < ny; i++) {
            int y = SetSeparation.outwards(i, ny);
            values[y] = pixels.first(y, maps.get(y));
            secondValues[y] = pixels.second(maps.get(y), values[y], secondMaps.get(y), turns);
            sets.separate(y, secondValues[y], turns, pixels.reference(y));
        }
        return new Sets(
                packed(maps, outline.ofObject(values, brightness, crop)),
                packed(secondMaps, outline.ofFold(secondValues)));
    }

    private CoilPlane packed(List<ComplexMatrix> set, Outline.Runs runs) {
        var plane = new CoilPlane(runs.start(), runs.end(), nz, coils, kernels);
        for (int y = 0; y < ny; y++) {
            for (int z = plane.start(y); z < plane.end(y); z++) {
                plane.set(y, z, set.get(y), z, 1);
            }
        }
        return plane;
    }

    /**
     * Projecting every patch and averaging is a convolution, so in the image it is a matrix at each pixel. The projector
     * is Hermitian, so the lags that point back along y are the mirror images of the others.
     */
    private void sumDiagonals(ComplexMatrix basis) {
        ComplexMatrix terms = pixels.matrixTerms();
        float[] sums = terms.data();
        Arrays.fill(sums, 0);
        int taps = kernelY * kernelZ;
        float share = 1f / taps;
        for (int out = 0; out < taps; out++) {
            int ins = (out / kernelZ + 1) * kernelZ;
            projection
                    .columns(0, ins * coils)
                    .setAdjointProduct(kernels, basis.columns(out * coils, coils), basis.columns(0, ins * coils));
            for (int in = 0; in < ins; in++) {
                int lagY = out / kernelZ - in / kernelZ + kernelY - 1;
                int lagZ = out % kernelZ - in % kernelZ + kernelZ - 1;
                for (int i = 0; i < coils; i++) {
                    int from = projection.index(i, in * coils);
                    int to = terms.index(lagY, (lagZ * coils + i) * coils);
                    kernels.combine(1, sums, to, share, projection.data(), from, sums, to, coils);
                    // Patches are rows, so it is the conjugate that acts on a column of coils.
                    to += terms.toImaginary();
                    from += projection.toImaginary();
                    kernels.combine(1, sums, to, -share, projection.data(), from, sums, to, coils);
                }
            }
        }
        for (int lagY = 0; lagY < kernelY - 1; lagY++) {
            mirror(terms, terms.rows() - 1 - lagY, lagY);
        }
    }

    /** Sets each matrix in one row of the terms to the adjoint of that at the opposite lag, in another. */
    private void mirror(ComplexMatrix terms, int from, int to) {
        for (int lagZ = 0, opposite = 2 * kernelZ - 2; opposite >= 0; lagZ++, opposite--) {
            for (int i = 0; i < coils; i++) {
                for (int j = 0; j < coils; j++) {
                    int column = (opposite * coils + j) * coils + i;
                    terms.set(to, (lagZ * coils + i) * coils + j, terms.re(from, column), -terms.im(from, column));
                }
            }
        }
    }

    /** A triangular window has no negative side lobes, which would turn the phase over beside an edge. */
    private void taper(ComplexMatrix block) {
        int reachY = reach(ny / 2 - centre.firstKy(), centre.height());
        int reachZ = reach(nz / 2 - centre.firstKz(), centre.width());
        for (int ky = 0; ky < centre.height(); ky++) {
            for (int kz = 0; kz < centre.width(); kz++) {
                double weight = Math.max(0, 1 - Math.abs(centre.firstKy() + ky - ny / 2) / (double) reachY)
                        * Math.max(0, 1 - Math.abs(centre.firstKz() + kz - nz / 2) / (double) reachZ);
                int line = ky * centre.width() + kz;
                for (int c = 0; c < coils; c++) {
                    pixels.referenceTerms()
                            .set(ky, kz * coils + c, weight * block.re(line, c), weight * block.im(line, c));
                }
            }
        }
    }

    private static int reach(int linesBeforeCentre, int lines) {
        return Math.min(linesBeforeCentre + 1, lines - linesBeforeCentre);
    }
}
