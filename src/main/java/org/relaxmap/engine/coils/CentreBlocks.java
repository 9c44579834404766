package org.relaxmap.engine.coils;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;

/** The whitened centre of a slab's brightest contrasts, by read-out plane. A block has a row for each line, and a column for each coil. */
final class CentreBlocks {
    /** Contrasts, then neighbouring planes, are added until the calibration matrix has about this many rows. */
    private static final int PATCHES = 1000;

    private static final double NEIGHBOUR_MM = 3;
    private static final double PHASE_BLUR_MM = 8;

    private final Kernels kernels;
    private final Centre centre;
    private final int planes;
    private final double planeMm;

    /** For each source and plane. */
    private final List<List<ComplexMatrix>> blocks = new ArrayList<>();

    /** Reads them. */
    CentreBlocks(Kernels kernels, Slab slab, Readout readout, ComplexMatrix whitener) {
        this.kernels = kernels;
        centre = Centre.of(slab);
        planes = readout.planes();
        planeMm = slab.encoded().voxelSizeMm().x();
        int[] lines = centre.lines(slab.kspace().shape().nz());
        for (Centre.Source source : centre.brightest(sourcesWanted(centre))) {
            List<ComplexMatrix> block = Stream.generate(() ->
                            ComplexMatrix.zeros(lines.length, slab.kspace().coils()))
                    .limit(planes)
                    .toList();
            readout.read(source.kspace(), source.contrast(), lines, Collections.nCopies(planes, whitener), block);
            blocks.add(block);
        }
    }

    static int sourcesWanted(Centre centre) {
        return Math.min(centre.sources().size(), Math.ceilDiv(PATCHES, Espirit.patchesIn(centre)));
    }

    Centre centre() {
        return centre;
    }

    int planes() {
        return planes;
    }

    /** Those that calibrate plane x. */
    List<ComplexMatrix> around(int x) {
        int reach = neighbourReach();
        return blocks.stream()
                .flatMap(source -> source.subList(Math.max(0, x - reach), Math.min(planes, x + reach + 1)).stream())
                .toList();
    }

    int mostAround() {
        return blocks.size() * (2 * neighbourReach() + 1);
    }

    private int neighbourReach() {
        int wanted = (PATCHES / (blocks.size() * Espirit.patchesIn(centre))) / 2;
        return Math.min(wanted, (int) (NEIGHBOUR_MM / planeMm));
    }

    /** The brightest source around plane x, so that the sensitivities' phase is smooth along the read-out too. */
    ComplexMatrix blurredAlongX(int x) {
        List<ComplexMatrix> source = blocks.getFirst();
        double reach = Math.max(1, PHASE_BLUR_MM / planeMm);
        ComplexMatrix sum =
                ComplexMatrix.zeros(source.get(x).rows(), source.get(x).columns());
        for (int other = 0; other < planes; other++) {
            double weight = 1 - Math.abs(other - x) / reach;
            if (weight > 0) {
                sum.add(kernels, weight, source.get(other));
            }
        }
        return sum;
    }
}
