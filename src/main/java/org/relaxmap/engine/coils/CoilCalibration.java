package org.relaxmap.engine.coils;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.matrix.HermitianEigen;
import org.relaxmap.numerics.transform.CoilPlane;

/** Learns the coils of a slab from its centre. Each read-out plane gets a compression of its own, then ESPIRiT. */
public final class CoilCalibration {
    /** Virtual coils come in multiples of the widest vector, since fewer would cost the same. */
    private static final int COIL_STEP = 16;

    private static final int MAX_VIRTUAL_COILS = 32;
    private static final double RETAINED_SIGNAL = 0.99;

    /** The strong coils hold this share of the signal. If the others held more, their lag would make the images swing. */
    private static final double STRONG_SIGNAL = 0.97;

    /** Fewer could not undo the aliasing alone. */
    private static final int MIN_STRONG_COILS = 8;

    /** Contrasts, then neighbouring planes, are added until the calibration matrix has about this many rows. */
    private static final int PATCHES = 1000;

    /** Where the data show this many times the variance of the noise records, the records are not believed. */
    private static final double IMPLAUSIBLE_NOISE = 4;

    /** A second eigenvalue that shows a fold. One tissue at the edge of a coarse grid can come close to it. */
    private static final double SURE_FOLD = 0.99;

    /** Once one plane has shown a fold, this is enough in the others. */
    private static final double LIKELY_FOLD = 0.95;

    private static final double NEIGHBOUR_MM = 3;
    private static final double PHASE_BLUR_MM = 8;

    private final Compute compute;
    private final Slab slab;
    private final Centre centre;
    private final int planes;
    private final ComplexMatrix whitener;
    private final Whitening whitening;

    /** For each source and plane, the whitened centre: a row for each line, a column for each coil. */
    private final List<List<ComplexMatrix>> blocks = new ArrayList<>();

    /**
     * The result.
     *
     * @param mixing for each plane, from the read-out's samples to whitened virtual coils
     * @param secondSet for each plane, the sensitivities of tissue that folds in, at right angles to the first; mostly
     *     they have no support
     * @param strongCoils how many of the virtual coils hold nearly all of the signal
     * @param retainedSignal the share of the centre's signal energy that the virtual coils keep
     * @param noiseVariance 1, unless the data show that the whitening took the noise for another size
     */
    public record Coils(
            List<ComplexMatrix> mixing,
            List<CoilPlane> sensitivities,
            List<CoilPlane> secondSet,
            Shading shading,
            int strongCoils,
            double retainedSignal,
            double noiseVariance) {
        /** Hands it over, so that it holds no memory while the method runs. */
        public List<CoilPlane> takeSecondSet() {
            List<CoilPlane> taken = List.copyOf(secondSet);
            secondSet.clear();
            return taken;
        }

        public boolean seeNothing() {
            return sensitivities.stream().allMatch(plane -> plane.points() == 0);
        }
    }

    /** Reads the centre. */
    public CoilCalibration(Compute compute, Slab slab, Readout readout, Whitening whitening) {
        this.compute = compute;
        this.slab = slab;
        centre = Centre.of(slab);
        planes = readout.planes();
        this.whitening = whitening;
        whitener = ComplexMatrix.zeros(slab.kspace().coils(), slab.kspace().coils());
        add(whitener, 1 / readout.gain(), whitening.matrix());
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

    private static int sourcesWanted(Centre centre) {
        return Math.min(centre.sources().size(), Math.ceilDiv(PATCHES, Espirit.patchesIn(centre)));
    }

    /** How many lines of a slab the calibration holds. Reads no samples. */
    public static int linesHeld(Slab slab) {
        Centre centre = Centre.of(slab);
        return sourcesWanted(centre) * centre.height() * centre.width();
    }

    /** The most virtual coils that a scan can get. */
    public static int mostVirtualCoils(int coils, @Nullable Integer wanted) {
        return Math.min(coils, wanted == null ? MAX_VIRTUAL_COILS : wanted);
    }

    /** {@code wantedCoils} overrides the choice by retained signal. */
    public Coils run(@Nullable Integer wantedCoils, DoubleConsumer progress) {
        return run(
                signal -> {
                    int count = mostVirtualCoils(signal.length, wantedCoils);
                    while (wantedCoils == null
                            && count > COIL_STEP
                            && retained(signal, fewer(count)) >= RETAINED_SIGNAL) {
                        count = fewer(count);
                    }
                    return count;
                },
                progress);
    }

    /** With only the strong ones of so many virtual coils, which is enough for quick images. */
    public Coils runWithStrongOf(int coils) {
        return run(signal -> strongCoils(signal, Math.min(coils, signal.length)), _ -> {});
    }

    /** @param count chooses the number of virtual coils, from the signal that each would hold */
    private Coils run(ToIntFunction<double[]> count, DoubleConsumer progress) {
        Kernels kernels = compute.kernels();
        HermitianEigen[] components = new HermitianEigen[planes];
        compute.parallel().forEach(planes, x -> components[x] = principalCoils(x));
        double[] signal = signalByComponent(components);
        int coils = count.applyAsInt(signal);
        Shape shape = slab.kspace().shape();
        var crop = Outline.Crop.suiting(slab.kspace());
        double noise = noiseVariance(components);
        List<Espirit> espirit = compute.perWorker(
                planes,
                () -> new Espirit(
                        kernels, centre, shape.ny(), shape.nz(), coils, blocks.size() * (2 * neighbourReach() + 1)));
        ComplexMatrix[] mixing = new ComplexMatrix[planes];
        Espirit.Sets[] sets = new Espirit.Sets[planes];
        double[] fold = new double[planes];
        compute.parallel().forEach(planes, (worker, x) -> {
            ComplexMatrix basis = components[x].vectors().columns(0, coils);
            Espirit own = espirit.get(worker);
            if (teach(own, x, basis, noise)) {
                fold[x] = own.foldEigenvalue();
                sets[x] = fold[x] > SURE_FOLD ? own.twoSets(crop) : own.oneSet(crop);
            } else {
                sets[x] = own.empty();
            }
            mixing[x] = ComplexMatrix.zeros(signal.length, sets[x].first().width());
            mixing[x].columns(0, coils).setProduct(kernels, whitener, basis);
            progress.accept((x + 1.0) / planes);
        });
        if (Arrays.stream(fold).anyMatch(value -> value > SURE_FOLD)) {
            compute.parallel().forEach(planes, (worker, x) -> {
                if (fold[x] > LIKELY_FOLD && fold[x] <= SURE_FOLD) {
                    teach(espirit.get(worker), x, components[x].vectors().columns(0, coils), noise);
                    sets[x] = espirit.get(worker).twoSets(crop);
                }
            });
        }
        return new Coils(
                List.of(mixing),
                CoilPlane.pooled(Arrays.stream(sets).map(Espirit.Sets::first).toList()),
                Arrays.stream(sets).map(Espirit.Sets::second).collect(Collectors.toCollection(ArrayList::new)),
                new Shading(
                        compute,
                        whitening.measured()
                                ? List.of()
                                : Arrays.stream(components)
                                        .map(plane -> whitening.undoing(
                                                plane.vectors().columns(0, coils)))
                                        .toList()),
                strongCoils(signal, coils),
                retained(signal, coils),
                noise);
    }

    /** Gives ESPIRiT plane x and its neighbours, in the virtual coils of {@code basis}. */
    private boolean teach(Espirit espirit, int x, ComplexMatrix basis, double noise) {
        int reach = neighbourReach();
        List<ComplexMatrix> compressed = blocks.stream()
                .flatMap(source -> source.subList(Math.max(0, x - reach), Math.min(planes, x + reach + 1)).stream())
                .map(block -> product(block, basis))
                .toList();
        return espirit.learn(compressed, product(blurredAlongX(x), basis), noise);
    }

    /** In whole vectors, since fewer would cost the same. */
    private int strongCoils(double[] signal, int coils) {
        int step = Math.max(
                MIN_STRONG_COILS,
                CoilPlane.coilsInVector(compute.kernels(), slab.kspace().shape().nz()));
        int count = step;
        while (count < coils && retained(signal, count) < STRONG_SIGNAL * retained(signal, coils)) {
            count += step;
        }
        return Math.min(count, coils);
    }

    private static int fewer(int count) {
        return (count - 1) / COIL_STEP * COIL_STEP;
    }

    private static double retained(double[] signal, int count) {
        double total = Arrays.stream(signal).sum();
        return total > 0 ? Arrays.stream(signal, 0, count).sum() / total : 1;
    }

    private ComplexMatrix product(ComplexMatrix a, ComplexMatrix b) {
        return ComplexMatrix.zeros(a.rows(), b.columns()).setProduct(compute.kernels(), a, b);
    }

    /** Eigenvalues are mean squares of a sample. */
    private HermitianEigen principalCoils(int x) {
        int coils = slab.kspace().coils();
        ComplexMatrix sum = ComplexMatrix.zeros(coils, coils);
        ComplexMatrix term = ComplexMatrix.zeros(coils, coils);
        int reach = neighbourReach();
        for (List<ComplexMatrix> source : blocks) {
            List<ComplexMatrix> near = source.subList(Math.max(0, x - reach), Math.min(planes, x + reach + 1));
            for (ComplexMatrix block : near) {
                term.setAdjointProduct(compute.kernels(), block, block);
                add(sum, 1.0 / (block.rows() * near.size() * blocks.size()), term);
            }
        }
        return HermitianEigen.of(compute.kernels(), sum);
    }

    private void add(ComplexMatrix sum, double weight, ComplexMatrix term) {
        compute.kernels().combine(1, sum.data(), 0, (float) weight, term.data(), 0, sum.data(), 0, sum.data().length);
    }

    private static double[] signalByComponent(HermitianEigen[] components) {
        return IntStream.range(0, components[0].values().length)
                .mapToDouble(k -> Arrays.stream(components)
                        .mapToDouble(plane -> Math.max(0, plane.values()[k] - 1))
                        .sum())
                .toArray();
    }

    /**
     * 1 after whitening, unless that misleads: an estimate may be mostly signal, and noise records may have been taken
     * at another gain. The centre's weakest coil and the edge of k-space both bound the noise from above.
     */
    private double noiseVariance(HermitianEigen[] components) {
        double weakest = Arrays.stream(components)
                .mapToDouble(plane -> plane.values()[plane.values().length - 1])
                .average()
                .orElseThrow();
        if (!whitening.measured()) {
            return Math.min(1, weakest);
        }
        if (weakest < IMPLAUSIBLE_NOISE) {
            return 1;
        }
        double bound = Math.min(weakest, whitening.outerVariance(slab.kspace()));
        return bound < IMPLAUSIBLE_NOISE ? 1 : bound;
    }

    private int neighbourReach() {
        int wanted = (PATCHES / (blocks.size() * Espirit.patchesIn(centre))) / 2;
        return Math.min(
                wanted, (int) (NEIGHBOUR_MM / slab.encoded().voxelSizeMm().x()));
    }

    /** The brightest source around plane x, so that the sensitivities' phase is smooth along the read-out too. */
    private ComplexMatrix blurredAlongX(int x) {
        List<ComplexMatrix> source = blocks.getFirst();
        double reach = Math.max(1, PHASE_BLUR_MM / slab.encoded().voxelSizeMm().x());
        ComplexMatrix sum =
                ComplexMatrix.zeros(source.get(x).rows(), source.get(x).columns());
        for (int other = 0; other < planes; other++) {
            double weight = 1 - Math.abs(other - x) / reach;
            if (weight > 0) {
                add(sum, weight, source.get(other));
            }
        }
        return sum;
    }
}
