package org.relaxmap.engine;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.SlabStages.Solved;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.correction.patient.SurveyedScan;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.encoding.Heap;
import org.relaxmap.engine.maps.B1Source;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.engine.maps.MapFit;
import org.relaxmap.engine.maps.SignalMask;
import org.relaxmap.engine.maps.SlabEdges;
import org.relaxmap.engine.maps.SolvedImages;
import org.relaxmap.engine.maps.TissueSample;
import org.relaxmap.engine.quality.FitFindings;
import org.relaxmap.engine.quality.SliceMotion;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.engine.tissue.Tissues;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** One reconstruction, as the list of its stages. Any of them may add findings, and {@link Corrections} follow four. */
final class Stages {
    // In applications of AᴴA to 16 virtual coils.
    private static final double RECEIVER_COST = 2;
    private static final double FITTING_COST = 2;

    private final Scan given;
    private final @Nullable Volume b1;
    private final Settings settings;
    private final Solver solver;
    private final Compute compute;
    private final Observer observer;
    private final Timeline timeline;
    private final Geometry grid;
    private final Shape box;
    private final List<Finding> findings = new ArrayList<>();
    private final Corrections corrections;

    Stages(Scan scan, @Nullable Volume b1, Settings settings, Solver solver, Compute compute, Observer observer) {
        given = scan;
        this.b1 = b1;
        this.settings = settings;
        this.solver = solver;
        this.compute = compute;
        this.observer = observer;
        corrections = new Corrections(compute, settings.corrections(), findings::add);
        grid = scan.geometry();
        box = grid.shape();
        timeline = new Timeline(
                observer,
                RECEIVER_COST + SurveyedScan.expectedCost(scan) + SlabStages.expectedCost(scan, solver) + FITTING_COST);
    }

    Reconstruction run() {
        timeline.begin("surveying", RECEIVER_COST);
        Scan scan = corrections.applyTo(given, Scan.class);
        Whitening whitening = whiten(scan);
        SurveyedScan surveyed = corrections.applyTo(survey(scan, whitening), SurveyedScan.class);
        Solved solved = solve(surveyed, whitening);
        SolvedImages images = corrections.applyTo(assemble(solved, surveyed), SolvedImages.class);
        FittedMaps maps = corrections.applyTo(fit(images, solved), FittedMaps.class);
        Tissues tissues = measureTissue(maps);
        judge(surveyed, solved, images);
        return result(maps, tissues, solved.summary(), surveyed);
    }

    private Whitening whiten(Scan scan) {
        return Whitening.of(compute.kernels(), scan.noise(), scan.middleSlab().kspace());
    }

    private SurveyedScan survey(Scan scan, Whitening whitening) {
        timeline.begin("surveying", SurveyedScan.expectedCost(scan));
        return SurveyedScan.of(compute, scan, whitening, timeline::progress);
    }

    /** Calibrates the coils of each slab, reads it, and runs the method. */
    private Solved solve(SurveyedScan surveyed, Whitening whitening) {
        return new SlabStages(surveyed, b1, settings, solver, compute, timeline, observer).solveAll(whitening);
    }

    private SolvedImages assemble(Solved solved, SurveyedScan surveyed) {
        timeline.begin("fitting", FITTING_COST);
        Heap.reclaim(box, given.protocol().contrasts().size());
        return new SolvedImages(
                given.protocol(), grid, solved.magnitudes(), solved.phases(), surveyed.poses(), Grids.b1(b1, grid));
    }

    private FittedMaps fit(SolvedImages images, Solved solved) {
        float[] mask = SignalMask.of(compute, box, images.magnitudes());
        var maps = MapFit.run(compute.parallel(), given.protocol(), box, images.magnitudes(), images.b1(), mask);
        BitSet misplaced = given.slabs().getFirst().kspace().shape().nz() > 1 && !maps.isEmpty()
                ? SlabEdges.of(images, maps)
                : new BitSet();
        misplaced.or(solved.folded());
        B1Source source = b1 == null || settings.b1IsProfileOnly() ? B1Source.NONE : B1Source.MEASURED;
        return new FittedMaps(images, maps, mask, misplaced, source, settings.spoiling());
    }

    private Tissues measureTissue(FittedMaps maps) {
        var tissues = Tissues.measure(
                compute, maps, settings.whiteMatterPercent(), settings.fieldStrengthT(), settings.ageYears());
        findings.addAll(tissues.findings());
        return tissues;
    }

    /** Adds what no correction has explained. */
    private void judge(SurveyedScan surveyed, Solved solved, SolvedImages images) {
        Protocol protocol = given.protocol();
        surveyed.pass().ifPresent(pass -> findings.addAll(pass.residuals().findings()));
        findings.addAll(solved.foldOver());
        findings.addAll(solved.summary().findings());
        if (given.slabs().size() > 1) {
            findings.addAll(SliceMotion.findings(compute, protocol, box, grid.voxelSizeMm(), images.magnitudes()));
        }
        if (!protocol.maps().isEmpty()) {
            findings.addAll(FitFindings.list(protocol, TissueSample.of(images)));
        }
    }

    private Reconstruction result(FittedMaps fitted, Tissues tissues, Summary summary, SurveyedScan surveyed) {
        SolvedImages images = fitted.images();
        Map<MapKind, Volume> maps = new EnumMap<>(MapKind.class);
        fitted.values().forEach((kind, map) -> maps.put(kind, Grids.volume(map, grid)));
        List<Volume> magnitudes = settings.keepImages() || maps.isEmpty() ? volumes(images.magnitudes()) : List.of();
        List<Volume> phases = volumes(images.phases());
        Volume maskVolume = Grids.volume(fitted.mask(), grid);
        timeline.progress(1);
        return new Reconstruction(
                Collections.unmodifiableMap(maps),
                maskVolume,
                magnitudes,
                summary.convergence(),
                summary.estimates(),
                timeline.seconds(),
                compute.kernels().lanes(),
                List.copyOf(findings),
                surveyed.pass().map(RunTraces::of).orElse(List.of()),
                phases,
                tissues.summaries(),
                fitted.b1Source() == B1Source.ESTIMATED ? Grids.volume(images.b1(), grid) : null,
                tissues.leftOutShare());
    }

    private List<Volume> volumes(List<float[]> images) {
        return images.stream().map(image -> Grids.volume(image, grid)).toList();
    }
}
