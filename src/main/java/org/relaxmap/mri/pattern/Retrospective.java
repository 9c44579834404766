package org.relaxmap.mri.pattern;

import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.KSpaceView;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.numerics.Shape;

/**
 * A fully sampled scan, ready to be undersampled. Elliptical coverage is full enough. Where the scan's lines end well
 * inside its grid on both sides (reduced resolution), patterns and rates refer to the rectangle that they span.
 */
public final class Retrospective {
    /** Scanners round their ellipses differently, so the rim is not demanded; nor is the odd lost line. */
    private static final double DEMANDED_RADIUS = 0.95;

    private static final double DEMANDED_SHARE = 0.99;
    private static final int RIM_LINES = 4;

    private final Scan scan;
    private final Plane grid;
    private final Plane span;
    private final Sampling available;

    /** Reads no samples. Throws {@link BadInputException} unless the scan is fully sampled. */
    public Retrospective(Scan scan) {
        this.scan = scan;
        Shape shape = scan.firstKSpace().shape();
        grid = new Plane(shape.ny(), shape.nz());
        List<Sampling> all = scan.slabs().stream()
                .flatMap(slab -> slab.kspace().samplings().stream())
                .toList();
        BitSet anywhere = grid.where(line -> all.stream().anyMatch(s -> s.has(line / grid.nz(), line % grid.nz())));
        span = new Plane(
                extent(anywhere, line -> line / grid.nz(), grid.ny()),
                extent(anywhere, line -> line % grid.nz(), grid.nz()));
        BitSet common = span.where(line ->
                all.stream().allMatch(s -> s.has(onGrid(line) / grid.nz(), onGrid(line) % grid.nz())));
        available = new Sampling(span.ny(), span.nz(), common);

        BitSet demanded = span.where(line -> span.radius(line, 1) <= DEMANDED_RADIUS);
        int wanted = demanded.cardinality();
        demanded.and(common);
        if (demanded.cardinality() < DEMANDED_SHARE * wanted) {
            throw new BadInputException(
                    "Retrospective undersampling needs a fully sampled scan (elliptical coverage is enough), but only "
                            + 100L * demanded.cardinality() / wanted
                            + " % of the ky-kz ellipse was acquired in every contrast. Give a scan without acceleration or partial Fourier, or reconstruct this one as it is.");
        }
    }

    /** The recipe as {@link #undersampled} follows it, with its centre and its lattice spelled out. */
    public Undersampling spelledOut(Undersampling recipe) {
        return recipe.on(span.ny(), span.nz());
    }

    /** A view of the scan with only the recipe's lines. Noise and separate calibration lines stay. */
    public Scan undersampled(Undersampling recipe) {
        List<Sampling> samplings = recipe.samplingsWithin(available, scan.protocol()).stream()
                .map(sampling -> {
                    var lines = new BitSet();
                    Arrays.stream(sampling.lines()).map(this::onGrid).forEach(lines::set);
                    return new Sampling(grid.ny(), grid.nz(), lines);
                })
                .toList();
        return scan.withSlabs(slab -> slab.withKSpace(new Subset(slab.kspace(), samplings)));
    }

    private int onGrid(int spanLine) {
        int ky = spanLine / span.nz() - span.ny() / 2 + grid.ny() / 2;
        int kz = spanLine % span.nz() - span.nz() / 2 + grid.nz() / 2;
        return ky * grid.nz() + kz;
    }

    /** The length of the centred stretch of an axis that holds all the lines. */
    private static int extent(BitSet lines, IntUnaryOperator index, int length) {
        IntSummaryStatistics reach = lines.stream().map(index).summaryStatistics();
        int extent = Math.max(2 * (length / 2 - reach.getMin()), 2 * (reach.getMax() - length / 2) + 1);
        return lines.isEmpty() || extent > length - RIM_LINES ? length : extent;
    }

    private record Subset(KSpace source, List<Sampling> samplings) implements KSpaceView {

        @Override
        public void read(int contrast, int ky, int kz, float[] samples) {
            if (samplings.get(contrast).has(ky, kz)) {
                source.read(contrast, ky, kz, samples);
            } else {
                Arrays.fill(samples, 0);
            }
        }

        @Override
        public void readUnaveraged(int contrast, int ky, int kz, float[] samples) {
            source.readUnaveraged(contrast, ky, kz, samples);
        }
    }
}
