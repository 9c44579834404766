package org.relaxmap.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.coils.Calibration;
import org.relaxmap.engine.coils.Centre;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Machine;
import org.relaxmap.engine.encoding.Readout;
import org.relaxmap.engine.solver.Problem;
import org.relaxmap.engine.solver.Solution;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Box;

/** One reconstruction: each slab is calibrated, read and solved, then the maps are fitted to them all. */
final class Run {
    // Times of the stages, in applications of AᴴA to 16 virtual coils.
    private static final double CALIBRATION_COST = 7;
    private static final double READING_COST_PER_COIL_AND_RATE = 0.8;
    private static final double FITTING_COST = 1.5;

    private final Scan scan;
    private final @Nullable Volume b1;
    private final Settings settings;
    private final Solver solver;
    private final Machine machine;
    private final Timeline timeline;
    private final History history;
    private final double readingCost;
    private final List<SlabOutcome> outcomes = new ArrayList<>();

    Run(Scan scan, @Nullable Volume b1, Settings settings, Solver solver, Machine machine, Observer observer) {
        this.scan = scan;
        this.b1 = b1;
        this.settings = settings;
        this.solver = solver;
        this.machine = machine;
        KSpace kspace = scan.slabs().getFirst().kspace();
        double rate = kspace.samplings().stream()
                .mapToDouble(Sampling::rate)
                .average()
                .orElseThrow();
        readingCost = 1 + READING_COST_PER_COIL_AND_RATE * kspace.coils() * rate;
        double slabCost = CALIBRATION_COST + readingCost + solver.expectedCost();
        timeline = new Timeline(observer, scan.slabs().size() * slabCost + FITTING_COST);
        history = new History(observer, timeline);
    }

    Reconstruction run() {
        Geometry grid = scan.geometry();
        Box box = Grids.box(grid);
        List<Slab> slabs = scan.slabs();
        Whitening whitening = Whitening.of(
                machine.kernels(), scan.noise(), slabs.get(slabs.size() / 2).kspace());
        List<float[]> magnitudes = slabs.size() == 1 ? solve(slabs.getFirst(), whitening, box) : stack(whitening, box);

        if (outcomes.isEmpty()) {
            throw new BadInputException("The centre of k-space holds no signal above the noise. Check that this is the"
                    + " imaging measurement, not an adjustment or noise scan.");
        }

        timeline.begin("fitting", FITTING_COST);
        float[] mask = SignalMask.of(machine, box, magnitudes);
        Map<MapKind, Volume> maps = new EnumMap<>(MapKind.class);
        MapFit.run(machine.parallel(), scan.protocol(), box, magnitudes, b1On(grid), mask)
                .forEach((kind, values) -> maps.put(kind, Grids.volume(values, grid)));
        List<Volume> images = settings.keepImages() || maps.isEmpty()
                ? magnitudes.stream().map(image -> Grids.volume(image, grid)).toList()
                : List.of();
        Volume maskVolume = Grids.volume(mask, grid);
        timeline.progress(1);
        var summary = new Summary(outcomes, whitening.measured());
        return new Reconstruction(
                Collections.unmodifiableMap(maps),
                maskVolume,
                images,
                summary.convergence(),
                summary.estimates(),
                summary.warnings(),
                timeline.seconds(),
                machine.kernels().lanes());
    }

    private List<float[]> stack(Whitening whitening, Box box) {
        float[][] volumes = new float[scan.protocol().contrasts().size()][box.size()];
        for (int z = 0; z < box.nz(); z++) {
            List<float[]> slice = solve(scan.slabs().get(z), whitening, new Box(box.nx(), box.ny(), 1));
            for (int c = 0; c < volumes.length; c++) {
                for (int i = 0; i < box.nx() * box.ny(); i++) {
                    volumes[c][i * box.nz() + z] = slice.get(c)[i];
                }
            }
        }
        return List.of(volumes);
    }

    /** The slab's magnitudes, at the voxel size of the maps. */
    private List<float[]> solve(Slab slab, Whitening whitening, Box target) {
        Geometry grid = Grids.solved(scan, slab);
        timeline.begin("calibrating", CALIBRATION_COST);
        var readout = new Readout(machine, slab.kspace(), grid.shape().nx());
        Calibration.Coils coils =
                new Calibration(machine, slab, readout, whitening).run(settings.virtualCoils(), timeline::progress);

        timeline.begin("reading", readingCost);
        var encoding = new Encoding(
                machine, slab.kspace(), readout, coils.mixing(), coils.sensitivities(), timeline::progress);

        if (coils.seeNothing()) {
            // A slice may lie beyond the head.
            timeline.begin("reading", solver.expectedCost());
            return List.of(new float[encoding.contrasts()][target.size()]);
        }

        timeline.begin("initialising", solver.expectedCost());
        var problem = new Problem(machine, encoding, scan.protocol(), b1On(grid), grid.voxelSizeMm());
        Solution solution = solver.solve(problem, history.monitor(encoding.dataEnergy()));
        outcomes.add(new SlabOutcome(
                Centre.of(slab),
                coils.sensitivities().getFirst().coils(),
                coils.retainedSignal(),
                history.last(),
                solution.converged(),
                solution.criterion()));
        return solution.magnitudes().stream()
                .map(image -> Regrid.apply(image, grid, scan.geometry(), target))
                .toList();
    }

    private float[] b1On(Geometry grid) {
        if (b1 != null) {
            return Grids.sample(b1, grid);
        }
        float[] ones = new float[Grids.box(grid).size()];
        Arrays.fill(ones, 1);
        return ones;
    }
}
