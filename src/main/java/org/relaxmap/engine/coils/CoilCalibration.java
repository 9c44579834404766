package org.relaxmap.engine.coils;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.kernel.ComplexMatrix;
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

    /** Where the data show this many times the variance of the noise records, the records are not believed. */
    private static final double IMPLAUSIBLE_NOISE = 4;

    private final Compute compute;
    private final Slab slab;
    private final ComplexMatrix whitener;
    private final Whitening whitening;
    private final CentreBlocks blocks;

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
        this.whitening = whitening;
        whitener = ComplexMatrix.zeros(slab.kspace().coils(), slab.kspace().coils())
                .add(compute.kernels(), 1 / readout.gain(), whitening.matrix());
        blocks = new CentreBlocks(compute.kernels(), slab, readout, whitener);
    }

    /** How many lines of a slab the calibration holds. Reads no samples. */
    public static int linesHeld(Slab slab) {
        Centre centre = Centre.of(slab);
        return CentreBlocks.sourcesWanted(centre) * centre.height() * centre.width();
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
        HermitianEigen[] components = new HermitianEigen[blocks.planes()];
        compute.parallel().forEach(components.length, x -> components[x] = principalCoils(x));
        double[] signal = signalByComponent(components);
        int coils = count.applyAsInt(signal);
        double noise = noiseVariance(components);
        List<ComplexMatrix> bases = Arrays.stream(components)
                .map(plane -> plane.vectors().columns(0, coils))
                .toList();
        List<Espirit.Sets> sets = new SlabSensitivities(compute, slab, blocks, bases, noise).find(progress);
        return new Coils(
                bases.stream().map(this::mixing).toList(),
                CoilPlane.pooled(sets.stream().map(Espirit.Sets::first).toList()),
                sets.stream().map(Espirit.Sets::second).collect(Collectors.toCollection(ArrayList::new)),
                new Shading(
                        compute,
                        whitening.measured()
                                ? List.of()
                                : bases.stream().map(whitening::undoing).toList()),
                strongCoils(signal, coils),
                retained(signal, coils),
                noise);
    }

    private ComplexMatrix mixing(ComplexMatrix basis) {
        var mixing = ComplexMatrix.zeros(basis.rows(), CoilPlane.width(basis.columns(), compute.kernels()));
        mixing.columns(0, basis.columns()).setProduct(compute.kernels(), whitener, basis);
        return mixing;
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

    /** Eigenvalues are mean squares of a sample. */
    private HermitianEigen principalCoils(int x) {
        int coils = slab.kspace().coils();
        ComplexMatrix sum = ComplexMatrix.zeros(coils, coils);
        ComplexMatrix term = ComplexMatrix.zeros(coils, coils);
        List<ComplexMatrix> near = blocks.around(x);
        for (ComplexMatrix block : near) {
            term.setAdjointProduct(compute.kernels(), block, block);
            sum.add(compute.kernels(), 1.0 / (block.rows() * near.size()), term);
        }
        return HermitianEigen.of(compute.kernels(), sum);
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
}
