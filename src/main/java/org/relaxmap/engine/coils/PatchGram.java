package org.relaxmap.engine.coils;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/**
 * CᴴC for the calibration matrix C, whose rows are all patches of the centre. C is never formed. Moving both of an
 * entry's taps by one line leaves its sum the same but for the first and last patches, so most of the matrix follows
 * from its edges. For one thread.
 */
final class PatchGram {
    private final Kernels kernels;
    private final Centre centre;
    private final int kernelY;
    private final int kernelZ;
    private final int coils;

    /** A strip is one ky of a patch. They are ordered by ky. */
    private final ComplexMatrix strips;

    /** For each ky and block, the strip that a move along z loses and the one that it gains, each less a tap. */
    private final ComplexMatrix ends;

    /** The same, with the lost strips negated. */
    private final ComplexMatrix signedEnds;

    /** A block of the result, but each entry less the one that is a tap before it along z on both sides. */
    private final ComplexMatrix steps;

    private final ComplexMatrix term;
    private final ComplexMatrix gram;

    PatchGram(Kernels kernels, Centre centre, int kernelY, int kernelZ, int coils, int mostBlocks) {
        this.kernels = kernels;
        this.centre = centre;
        this.kernelY = kernelY;
        this.kernelZ = kernelZ;
        this.coils = coils;
        int width = kernelZ * coils;
        strips = ComplexMatrix.zeros(mostBlocks * centre.height() * stripsInLine(), width);
        ends = ComplexMatrix.zeros(mostBlocks * centre.height() * 2, width - coils);
        signedEnds = ComplexMatrix.zeros(ends.rows(), ends.columns());
        steps = ComplexMatrix.zeros(width, width);
        term = ComplexMatrix.zeros(width, width);
        gram = ComplexMatrix.zeros(kernelY * width, kernelY * width);
    }

    private int stripsInLine() {
        return centre.width() - kernelZ + 1;
    }

    /** Rows and columns are [tap along y][tap along z][coil]. Only the lower triangle is sure to be filled. */
    ComplexMatrix of(List<ComplexMatrix> blocks) {
        cutStrips(blocks);
        int lines = centre.height() - kernelY + 1;
        for (int lag = 0; lag < kernelY; lag++) {
            Arrays.fill(steps.data(), 0);
            // A line at a time, so that the strips stay in the cache.
            for (int ky = 0; ky < lines; ky++) {
                addProduct(1, lag + ky, ky, blocks.size());
            }
            store(lag, 0);
            for (int ky = 0; lag + ky + 1 < kernelY; ky++) {
                addProduct(-1, lag + ky, ky, blocks.size());
                addProduct(1, lag + ky + lines, ky + lines, blocks.size());
                store(lag + ky + 1, ky + 1);
            }
        }
        return gram;
    }

    private void cutStrips(List<ComplexMatrix> blocks) {
        for (int ky = 0, row = 0, end = 0; ky < centre.height(); ky++) {
            int line = ky * centre.width();
            for (ComplexMatrix block : blocks) {
                for (int kz = 0; kz < stripsInLine(); kz++) {
                    cut(1, block, line + kz, strips, row++);
                }
                cut(1, block, line, ends, end);
                cut(-1, block, line, signedEnds, end++);
                cut(1, block, line + stripsInLine(), ends, end);
                cut(1, block, line + stripsInLine(), signedEnds, end++);
            }
        }
    }

    /** Fills a row of the target with the coils of consecutive lines. */
    private void cut(float sign, ComplexMatrix block, int firstLine, ComplexMatrix target, int row) {
        float[] source = block.data();
        for (int tap = 0; tap < target.columns() / coils; tap++) {
            for (int part = 0; part < 2; part++) {
                int from = block.index(firstLine + tap, 0) + part * block.toImaginary();
                int to = target.index(row, tap * coils) + part * target.toImaginary();
                kernels.combine(sign, source, from, 0, source, from, target.data(), to, coils);
            }
        }
    }

    private void addProduct(float sign, int leftKy, int rightKy, int blocks) {
        int rest = ends.columns();
        int count = blocks * stripsInLine();
        ComplexMatrix left = strips.rows(leftKy * count, count);
        ComplexMatrix right = strips.rows(rightKy * count, count);
        term.rows(0, coils).setAdjointProduct(kernels, left.columns(0, coils), right);
        ComplexMatrix below = term.rows(coils, rest);
        below.columns(0, coils).setAdjointProduct(kernels, left.columns(coils, rest), right.columns(0, coils));
        below.columns(coils, rest)
                .setAdjointProduct(
                        kernels,
                        signedEnds.rows(2 * blocks * leftKy, 2 * blocks),
                        ends.rows(2 * blocks * rightKy, 2 * blocks));
        steps.add(kernels, sign, term);
    }

    /** Sums the steps along their diagonals into a block of the result. */
    private void store(int blockRow, int blockColumn) {
        int width = steps.rows();
        ComplexMatrix block = gram.rows(blockRow * width, width).columns(blockColumn * width, width);
        block.copyFrom(steps);
        float[] sums = block.data();
        for (int i = coils; i < width; i++) {
            for (int part = 0; part < 2; part++) {
                int to = block.index(i, coils) + part * block.toImaginary();
                int before = block.index(i - coils, 0) + part * block.toImaginary();
                kernels.combine(1, sums, to, 1, sums, before, sums, to, width - coils);
            }
        }
    }
}
