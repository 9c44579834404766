package org.relaxmap.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Summary.SlabOutcome;
import org.relaxmap.engine.coils.Centre;
import org.relaxmap.engine.coils.CoilCalibration;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.correction.patient.SurveyedScan;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.encoding.Heap;
import org.relaxmap.engine.encoding.Projector;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.engine.encoding.Regrid;
import org.relaxmap.engine.encoding.SlicePlane;
import org.relaxmap.engine.foldover.FoldOver;
import org.relaxmap.engine.foldover.FoldedTissue;
import org.relaxmap.engine.foldover.Overlaps;
import org.relaxmap.engine.foldover.Overlay;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** The stages that turn k-space into images, one slab or slice after the other. */
final class SlabStages {
    // Times of the stages, in applications of AᴴA to 16 virtual coils.
    private static final double CALIBRATION_COST = 4;
    private static final double READING_COST_PER_COIL_AND_RATE = 0.25;

    private final SurveyedScan surveyed;
    private final Scan scan;
    private final @Nullable Volume b1;
    private final Settings settings;
    private final Solver solver;
    private final Compute compute;
    private final Timeline timeline;
    private final IterationLog log;
    private final boolean unfold;

    /** The voxels of the maps that hold two tissues. */
    private final BitSet folded = new BitSet();

    /** Those of the slabs that held any signal. */
    private final List<SlabOutcome> outcomes = new ArrayList<>();

    /** Each contrast's image at the voxel size of the maps. There are phases only if they were asked for. */
    private record Stack(List<float[]> magnitudes, List<float[]> phases, float[] noiseSd) {}

    /** The images of all slabs, and what was learned on the way. */
    record Solved(
            List<float[]> magnitudes,
            List<float[]> phases,
            float[] noiseSd,
            Summary summary,
            BitSet folded,
            List<Finding> foldOver) {}

    SlabStages(
            SurveyedScan surveyed,
            @Nullable Volume b1,
            Settings settings,
            Solver solver,
            Compute compute,
            Timeline timeline,
            Observer observer) {
        this.surveyed = surveyed;
        scan = surveyed.scan();
        this.b1 = b1;
        this.settings = settings;
        this.solver = solver;
        this.compute = compute;
        this.timeline = timeline;
        log = new IterationLog(observer, timeline);
        unfold = settings.corrections().contains(Correction.FOLDOVER);
    }

    static double expectedCost(Scan scan, Solver solver) {
        return scan.slabs().size() * (CALIBRATION_COST + readingCost(scan) + solver.expectedCost());
    }

    private static double readingCost(Scan scan) {
        KSpace kspace = scan.firstKSpace();
        double rate = kspace.samplings().stream()
                .mapToDouble(Sampling::rate)
                .average()
                .orElseThrow();
        return 1 + READING_COST_PER_COIL_AND_RATE * kspace.coils() * rate;
    }

    Solved solveAll(Whitening whitening) {
        Stack images = stacked(whitening);
        if (outcomes.isEmpty()) {
            throw new BadInputException("The centre of k-space holds no signal above the noise. Check that this is the"
                    + " imaging measurement, not an adjustment or noise scan.");
        }
        return new Solved(
                images.magnitudes,
                images.phases,
                images.noiseSd,
                new Summary(outcomes, whitening.measured()),
                folded,
                new Overlaps(scan, folded).findings(unfold));
    }

    private Stack stacked(Whitening whitening) {
        Shape box = scan.geometry().shape();
        if (scan.slabs().size() == 1) {
            return solve(0, whitening, box);
        }
        Stack stack = blank(box);
        for (int z = 0; z < box.nz(); z++) {
            Stack slice = solve(z, whitening, new Shape(box.nx(), box.ny(), 1));
            insert(slice.magnitudes, stack.magnitudes, z, box.nz());
            insert(slice.phases, stack.phases, z, box.nz());
            insert(List.of(slice.noiseSd), List.of(stack.noiseSd), z, box.nz());
        }
        return stack;
    }

    private Stack solve(int index, Whitening whitening, Shape target) {
        Slab given = scan.slabs().get(index);
        boolean slice = SlicePlane.suits(given);
        Slab slab = slice ? SlicePlane.of(given) : given;
        Geometry grid = slice ? slab.encoded() : Grids.solved(scan, slab);
        timeline.begin("calibrating", CALIBRATION_COST);
        reclaim(grid);
        var readout = new Readout(compute, slab.kspace(), grid.shape().nx());
        CoilCalibration.Coils coils =
                new CoilCalibration(compute, slab, readout, whitening).run(settings.virtualCoils(), timeline::progress);

        timeline.begin("reading", readingCost(scan));
        var projector =
                new Projector(compute, grid.shape().ny(), grid.shape().nz(), grid.voxelSizeMm(), coils.sensitivities());
        FoldedTissue foldedIn = new FoldOver(compute, scan.protocol()).tissueIn(slab.kspace(), grid, readout, coils);
        Overlay overlay = foldedIn.overlay();
        var encoding = Encoding.read(
                projector,
                solver.letsWeakCoilsLag() ? coils.strongCoils() : projector.coils(),
                slab.kspace(),
                readout,
                coils.mixing(),
                surveyed.posedLines(slab),
                unfold ? foldedIn : Encoding.KnownSignal.NONE,
                timeline::progress);
        if (coils.seeNothing()) {
            // A slice may lie beyond the head.
            timeline.begin("reading", solver.expectedCost());
            return blank(target);
        }

        timeline.begin("initialising", solver.expectedCost());
        reclaim(grid);
        var problem = new Problem(compute, encoding, scan.protocol(), Grids.b1(b1, grid), grid.voxelSizeMm());
        Solution solution = solver.solve(
                problem,
                log.monitor(
                        encoding.dataEnergy(),
                        solver.expectedCost() * encoding.slowdown(),
                        scan.slabs().size() - 1 - index));
        outcomes.add(new SlabOutcome(
                Centre.of(slab),
                coils.sensitivities().getFirst().coils(),
                coils.retainedSignal(),
                Math.max(1, coils.noiseVariance()),
                log.last(),
                solution.converged(),
                solution.criterion()));
        var regrid = new Regrid(grid, slice, scan.geometry(), target);
        markFolded(overlay.shared(grid.shape()), regrid, index);
        List<float[]> phases = phases(solution, regrid);
        List<float[]> magnitudes = solution.takeMagnitudes(compute);
        float[] noiseSd = new float[grid.shape().size()];
        Arrays.fill(noiseSd, (float) outcomes.getLast().magnitudeNoiseSd(whitening.measured()));
        coils.shading()
                .apply(
                        coils.sensitivities(),
                        grid.shape().nz(),
                        Stream.concat(magnitudes.stream(), Stream.of(noiseSd)).toList());
        if (unfold) {
            overlay.addTo(magnitudes);
        }
        return new Stack(magnitudes.stream().map(regrid::magnitudes).toList(), phases, regrid.magnitudes(noiseSd));
    }

    private void reclaim(Geometry grid) {
        Heap.reclaim(grid.shape(), scan.protocol().contrasts().size());
    }

    /** Folded voxels that the maps do not show, as with phase oversampling, do not matter. */
    private void markFolded(float @Nullable [] shared, Regrid regrid, int slab) {
        float[] shown = shared == null ? new float[0] : regrid.magnitudes(shared);
        for (int i = 0; i < shown.length; i++) {
            folded.set(i * scan.slabs().size() + slab, shown[i] >= 0.5);
        }
    }

    private List<float[]> phases(Solution solution, Regrid regrid) {
        float[][] phases = new float[settings.keepPhase() ? solution.images().count() : 0][];
        compute.parallel()
                .forEach(
                        phases.length,
                        c -> phases[c] = regrid.phases(solution.images().get(c)));
        return List.of(phases);
    }

    private Stack blank(Shape box) {
        int contrasts = scan.protocol().contrasts().size();
        return new Stack(
                List.of(new float[contrasts][box.size()]),
                List.of(new float[settings.keepPhase() ? contrasts : 0][box.size()]),
                new float[box.size()]);
    }

    private static void insert(List<float[]> slices, List<float[]> volumes, int z, int nz) {
        for (int c = 0; c < slices.size(); c++) {
            for (int i = 0; i < slices.get(c).length; i++) {
                volumes.get(c)[i * nz + z] = slices.get(c)[i];
            }
        }
    }
}
