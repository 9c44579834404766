package org.relaxmap.engine;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.coils.Centre;
import org.relaxmap.engine.coils.CoilCalibration;
import org.relaxmap.engine.correction.patient.SurveyedScan;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.encoding.Heap;
import org.relaxmap.engine.encoding.Packed;
import org.relaxmap.engine.encoding.PoseFrame;
import org.relaxmap.engine.encoding.SlicePlane;
import org.relaxmap.engine.foldover.FoldOver;
import org.relaxmap.engine.method.Joint;
import org.relaxmap.engine.method.L1;
import org.relaxmap.engine.method.LeastSquares;
import org.relaxmap.engine.method.amp.AmpPe;
import org.relaxmap.engine.method.grasp.Grasp;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

/** Scan in, maps out. */
public final class Engine {
    private static final int SPARE_IMAGES = 32;

    private Engine() {}

    /**
     * Reconstructs a scan. The same scan and settings give the same bits, whatever the number of threads.
     *
     * @param b1 the true flip angle over the nominal one, on any grid, finite and without holes; null for 1 everywhere
     * @throws org.relaxmap.mri.BadInputException if the scan cannot be reconstructed
     * @throws DivergedException if the iteration diverges
     */
    public static Reconstruction reconstruct(
            Acquisition scan, @Nullable Volume b1, Settings settings, Observer observer) {
        return reconstruct(scan, b1, settings, observer, Kernels.best());
    }

    static Reconstruction reconstruct(
            Acquisition scan, @Nullable Volume b1, Settings settings, Observer observer, Kernels kernels) {
        var compute = new Compute(kernels, new Parallel(settings.threads(), observer::checkpoint));
        return switch (scan) {
            case Scan raw -> {
                check(raw);
                Solver solver = solver(raw, settings);
                yield new Stages(raw, b1, settings, compute, observer, Stages.cost(raw, solver)).run(raw, solver);
            }
            case ImageScan images ->
                new Stages(images, b1, settings, compute, observer, Stages.IMAGES_COST).run(images);
        };
    }

    /** Refuses, from the sampling alone, a scan that cannot be reconstructed. Reads no samples. */
    public static void check(Scan scan) {
        scan.slabs().forEach(Centre::of);
    }

    /** The heap that {@link #reconstruct} will need at its peak. Reads no samples. */
    public static long memoryBytes(Acquisition scan, Settings settings) {
        double bytes = switch (scan) {
            case Scan raw -> rawBytes(raw, settings);
            case ImageScan images -> imageBytes(images, settings);
        };
        // Large arrays need adjacent regions and are never moved, which leaves gaps.
        return (long) (1.08 * bytes) + (16 << 20);
    }

    /** A thread holds up to two images while it reads. Registration and the maps each take less than the spare ones. */
    private static double imageBytes(ImageScan scan, Settings settings) {
        Heap heap = Heap.ofThisJvm();
        double image = heap.floats((double) scan.geometry().shape().voxels());
        double largest = heap.floats((double) scan.grids().stream()
                .mapToLong(grid -> grid.shape().voxels())
                .max()
                .orElseThrow());
        double reading = 2.0 * Math.min(settings.threads(), scan.stacks().size()) * largest;
        return image * scan.grids().size() * (settings.keepImages() ? 2 : 1) + Math.max(reading, SPARE_IMAGES * image);
    }

    private static double rawBytes(Scan scan, Settings settings) {
        Slab slab = scan.slabs().getFirst();
        KSpace kspace = slab.kspace();
        boolean slice = SlicePlane.suits(slab);
        Shape box = (slice ? SlicePlane.grid(slab.encoded()) : Grids.solved(scan, slab)).shape();
        int contrasts = kspace.samplings().size();
        int coils = Math.ceilDiv(CoilCalibration.mostVirtualCoils(kspace.coils(), settings.virtualCoils()), 16) * 16;
        double lines =
                kspace.samplings().stream().mapToInt(Sampling::count).max().orElseThrow() * (slice ? box.nz() : 1.0);
        Heap heap = Heap.ofThisJvm();
        double image = 2 * heap.floats((double) box.nx() * box.planeSize());
        double images = image * contrasts;
        double sensitivities = box.nx() * heap.floats((double) box.planeSize() * coils);
        double calibrating = 2 * sensitivities
                + box.nx() * heap.floats(2.0 * (CoilCalibration.linesHeld(slab) + 2 * kspace.coils()) * kspace.coils());
        // One contrast's samples, and what folds in, are gone before the method starts.
        double reading = box.nx() * heap.floats(2 * lines * coils)
                + sensitivities * FoldOver.sensitivitySets(box.nx())
                + images * FoldOver.imageSets(box.nx());
        double method = images
                * (Packed.SHARE + FoldOver.OVERLAY_SETS + solver(scan, settings).imageSets());
        double lineTables = 7 * contrasts * heap.floats(lines);
        double solving = Math.max(
                calibrating, sensitivities + lineTables + Math.max(reading, method) + (3 + PoseFrame.IMAGES) * image);
        double results = 2 * heap.floats((double) scan.geometry().shape().voxels()) * (contrasts + 6);
        double perPlaneAtWork = 8 * 4.0 * box.planeSize() * coils;
        double perThread = 8
                * (1.0 * box.planeSize() * coils
                        + 16.0 * kspace.coils() * kspace.shape().nx()
                        + 1e5 * coils);
        double stages = scan.slabs().size() > 1 ? solving + results : Math.max(solving, images + results);
        return Math.max(stages, SurveyedScan.memoryBytes(scan, heap, settings.threads()))
                + settings.threads() * perThread
                + Math.min(settings.threads(), box.nx()) * perPlaneAtWork;
    }

    static Solver solver(Scan scan, Settings settings) {
        return switch (settings.method()) {
            case LSQ -> new LeastSquares(settings.maxIterations());
            case AMP_PE ->
                new AmpPe(
                        settings.prior() == Prior.PAPER,
                        settings.maxIterations(),
                        settings.waveletOrder(),
                        settings.damping());
            case L1 -> new L1(settings.maxIterations(), settings.waveletOrder(), settings.l1Threshold());
            case JOINT -> new Joint(settings.maxIterations());
            case GRASP -> {
                if (!scan.protocol().maps().containsAll(List.of(MapKind.T1, MapKind.R2STAR))) {
                    throw new BadInputException("The method grasp solves for T1, T2* and proton density together, so it"
                            + " needs at least two flip angles and two echoes. Choose another method for this scan.");
                }
                yield new Grasp(settings.maxIterations(), settings.waveletOrder());
            }
        };
    }
}
