package org.relaxmap.engine.coils;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;

/**
 * The sensitivities of all read-out planes, each in its own virtual coils. They are smooth, so {@link Espirit} solves a plane
 * every few millimetres and those between are interpolated, but for any beside a fold or the object's end.
 */
final class SlabSensitivities {
    /** A second eigenvalue that shows a fold. One tissue at the edge of a coarse grid can come close to it. */
    private static final double SURE_FOLD = 0.99;

    /** Once one plane has shown a fold, this is enough in the others. */
    private static final double LIKELY_FOLD = 0.95;

    private static final double SOLVED_EVERY_MM = 3;

    private final Compute compute;
    private final CentreBlocks blocks;
    private final List<ComplexMatrix> bases;
    private final double noiseVariance;
    private final int step;
    private final Outline.Crop crop;
    private final List<Espirit> espirit;
    private final Espirit.Sets[] sets;
    private final double[] fold;

    /** @param bases for each plane, a column for each virtual coil */
    SlabSensitivities(
            Compute compute, Slab slab, CentreBlocks blocks, List<ComplexMatrix> bases, double noiseVariance) {
        this.compute = compute;
        this.blocks = blocks;
        this.bases = bases;
        this.noiseVariance = noiseVariance;
        step = Math.max(1, (int) (SOLVED_EVERY_MM / slab.encoded().voxelSizeMm().x()));
        crop = Outline.Crop.suiting(slab.kspace());
        Shape shape = slab.kspace().shape();
        int coils = bases.getFirst().columns();
        espirit = compute.perWorker(
                bases.size(),
                () -> new Espirit(
                        compute.kernels(), blocks.centre(), shape.ny(), shape.nz(), coils, blocks.mostAround()));
        sets = new Espirit.Sets[bases.size()];
        fold = new double[bases.size()];
    }

    List<Espirit.Sets> find(DoubleConsumer progress) {
        int last = sets.length - 1;
        var done = new AtomicInteger();
        for (boolean inner : List.of(false, true)) {
            int[] planes = IntStream.rangeClosed(0, last)
                    .filter(x -> inner == (x % step != 0 && x < last))
                    .toArray();
            compute.parallel().forEach(planes.length, (worker, i) -> {
                sets[planes[i]] =
                        inner ? interpolated(espirit.get(worker), planes[i]) : solved(espirit.get(worker), planes[i]);
                progress.accept((double) done.incrementAndGet() / sets.length);
            });
        }
        if (Arrays.stream(fold).anyMatch(value -> value > SURE_FOLD)) {
            compute.parallel().forEach(sets.length, (worker, x) -> {
                if (fold[x] > LIKELY_FOLD && fold[x] <= SURE_FOLD) {
                    teach(espirit.get(worker), x);
                    sets[x] = espirit.get(worker).twoSets(crop);
                }
            });
        }
        return List.of(sets);
    }

    private Espirit.Sets solved(Espirit own, int x) {
        if (!teach(own, x)) {
            return own.empty();
        }
        fold[x] = own.foldEigenvalue();
        return fold[x] > SURE_FOLD ? own.twoSets(crop) : own.oneSet(crop);
    }

    private boolean teach(Espirit own, int x) {
        List<ComplexMatrix> compressed =
                blocks.around(x).stream().map(block -> compressed(block, x)).toList();
        return own.learn(compressed, compressed(blocks.blurredAlongX(x), x), noiseVariance);
    }

    private Espirit.Sets interpolated(Espirit own, int x) {
        int low = x - x % step;
        int high = Math.min(low + step, sets.length - 1);
        if (!holdsOneTissue(low) || !holdsOneTissue(high)) {
            return solved(own, x);
        }
        float share = (float) (x - low) / (high - low);
        return own.between(neighbour(low, x), neighbour(high, x), share, compressed(blocks.blurredAlongX(x), x));
    }

    private boolean holdsOneTissue(int x) {
        return fold[x] <= LIKELY_FOLD && sets[x].first().points() > 0;
    }

    private Espirit.Neighbour neighbour(int other, int x) {
        int coils = bases.get(x).columns();
        ComplexMatrix ofRows =
                ComplexMatrix.zeros(coils, coils).setAdjointProduct(compute.kernels(), bases.get(other), bases.get(x));
        return new Espirit.Neighbour(sets[other].first(), ofRows.transposed());
    }

    private ComplexMatrix compressed(ComplexMatrix block, int x) {
        return ComplexMatrix.zeros(block.rows(), bases.get(x).columns())
                .setProduct(compute.kernels(), block, bases.get(x));
    }
}
