package org.relaxmap.engine;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.SlabStages.Solved;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.correction.patient.SurveyedScan;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Grids;
import org.relaxmap.engine.encoding.Heap;
import org.relaxmap.engine.errors.ErrorBars;
import org.relaxmap.engine.errors.ErrorModel;
import org.relaxmap.engine.errors.ErrorModel.Smoothing;
import org.relaxmap.engine.errors.ImageErrors;
import org.relaxmap.engine.errors.TypicalErrors;
import org.relaxmap.engine.images.Air;
import org.relaxmap.engine.images.GivenImages;
import org.relaxmap.engine.images.ImageFindings;
import org.relaxmap.engine.images.ImageNoise;
import org.relaxmap.engine.images.NoiseRemoval;
import org.relaxmap.engine.maps.B1Source;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.engine.maps.MapFit;
import org.relaxmap.engine.maps.SignalMask;
import org.relaxmap.engine.maps.SlabEdges;
import org.relaxmap.engine.maps.SolvedImages;
import org.relaxmap.engine.maps.TissueSample;
import org.relaxmap.engine.method.amp.AmpPe;
import org.relaxmap.engine.quality.FitFindings;
import org.relaxmap.engine.quality.SliceMotion;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.engine.tissue.Tissues;
import org.relaxmap.mri.Acquisition;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.RigidMove;
import org.relaxmap.numerics.Shape;

/** One reconstruction, as the list of its stages. Any of them may add findings, and {@link Corrections} follow some. */
final class Stages {
    // In applications of AᴴA to 16 virtual coils.
    private static final double RECEIVER_COST = 2;
    private static final double FITTING_COST = 9;

    /** Images are read, aligned and denoised, each at about the cost of the fit. */
    static final double IMAGES_COST = 4 * FITTING_COST;

    private final Acquisition given;
    private final @Nullable Volume b1;
    private final Settings settings;

    private final Compute compute;
    private final Observer observer;
    private final Timeline timeline;
    private final Geometry grid;
    private final Shape box;
    private final List<Finding> findings = new ArrayList<>();
    private final Corrections corrections;

    Stages(Acquisition scan, @Nullable Volume b1, Settings settings, Compute compute, Observer observer, double cost) {
        given = scan;
        this.b1 = b1;
        this.settings = settings;

        this.compute = compute;
        this.observer = observer;
        corrections = new Corrections(compute, settings.corrections(), findings::add);
        grid = scan.geometry();
        box = grid.shape();
        timeline = new Timeline(observer, cost);
    }

    static double cost(Scan scan, Solver solver) {
        return RECEIVER_COST + SurveyedScan.expectedCost(scan) + SlabStages.expectedCost(scan, solver) + FITTING_COST;
    }

    Reconstruction run(Scan raw, Solver solver) {
        timeline.begin("surveying", RECEIVER_COST);
        Scan scan = corrections.applyTo(raw, Scan.class);
        Whitening whitening = whiten(scan);
        SurveyedScan surveyed = corrections.applyTo(survey(scan, whitening), SurveyedScan.class);
        Solved solved = solve(surveyed, whitening, solver);
        SolvedImages images = corrections.applyTo(
                assemble(solved.magnitudes(), solved.phases(), surveyed.poses()), SolvedImages.class);
        FittedMaps maps = corrections.applyTo(fit(images, solved.folded()), FittedMaps.class);
        Tissues tissues = measureTissue(maps);
        Map<MapKind, float[]> errors = estimateErrors(maps, imageErrors(scan, solved));
        judge(surveyed, solved, images);
        judgeFit(images);
        Summary summary = solved.summary();
        return result(
                maps,
                errors,
                tissues,
                summary.convergence(),
                summary.estimates(),
                surveyed.pass().map(RunTraces::of).orElse(List.of()));
    }

    /** Images that were reconstructed elsewhere join where k-space has been solved. */
    Reconstruction run(ImageScan scan) {
        timeline.begin("opening", FITTING_COST);
        GivenImages read = GivenImages.read(compute, scan, observer::checkpoint);
        timeline.begin("surveying", FITTING_COST);
        Optional<Air> air = Air.of(read);
        Optional<ImageNoise> noise = ImageNoise.measure(compute, read, air);
        findings.addAll(ImageFindings.list(read, air));
        GivenImages aligned = corrections.applyTo(read, GivenImages.class);
        timeline.begin("denoising", FITTING_COST);
        var removal = NoiseRemoval.apply(compute, aligned, noise, settings.method() != Method.LSQ, timeline::progress);
        SolvedImages images =
                corrections.applyTo(assemble(aligned.magnitudes(), List.of(), aligned.poses()), SolvedImages.class);
        FittedMaps maps = corrections.applyTo(fit(images, aligned.uncovered()), FittedMaps.class);
        Tissues tissues = measureTissue(maps);
        Map<MapKind, float[]> errors = estimateErrors(maps, removal.errors());
        judgeFit(images);
        return result(
                maps, errors, tissues, new Convergence(true, 0, 0, removal.account()), removal.estimates(), List.of());
    }

    private Whitening whiten(Scan scan) {
        return Whitening.of(compute.kernels(), scan.noise(), scan.middleSlab().kspace());
    }

    private SurveyedScan survey(Scan scan, Whitening whitening) {
        timeline.begin("surveying", SurveyedScan.expectedCost(scan));
        return SurveyedScan.of(compute, scan, whitening, timeline::progress);
    }

    /** Calibrates the coils of each slab, reads it, and runs the method. */
    private Solved solve(SurveyedScan surveyed, Whitening whitening, Solver solver) {
        return new SlabStages(surveyed, b1, settings, solver, compute, timeline, observer).solveAll(whitening);
    }

    private SolvedImages assemble(List<float[]> magnitudes, List<float[]> phases, List<RigidMove> poses) {
        timeline.beginLast("fitting", FITTING_COST);
        Heap.reclaim(box, given.protocol().contrasts().size());
        return new SolvedImages(given.protocol(), grid, magnitudes, phases, poses, Grids.b1(b1, grid));
    }

    /** @param untrue the voxels that some image does not show alone */
    private FittedMaps fit(SolvedImages images, BitSet untrue) {
        float[] mask = SignalMask.of(compute, box, images.magnitudes());
        var maps = MapFit.run(compute.parallel(), given.protocol(), box, images.magnitudes(), images.b1(), mask);
        BitSet misplaced = given.isSlab() && !maps.isEmpty() ? SlabEdges.of(images, maps) : new BitSet();
        misplaced.or(untrue);
        B1Source source = b1 == null || settings.b1IsProfileOnly() ? B1Source.NONE : B1Source.MEASURED;
        return new FittedMaps(images, maps, mask, misplaced, source, settings.slabProfile(), settings.spoiling());
    }

    private Tissues measureTissue(FittedMaps maps) {
        var tissues = Tissues.measure(
                compute, maps, settings.whiteMatterPercent(), settings.fieldStrengthT(), settings.ageYears());
        findings.addAll(tissues.findings());
        return tissues;
    }

    /** Only the two Bayesian methods have been calibrated. */
    private Optional<ImageErrors> imageErrors(Scan scan, Solved solved) {
        boolean joint = settings.method() == Method.JOINT || solved.summary().endedIn(AmpPe.PARTIAL_FOURIER_STAGE);
        if (!joint && settings.method() != Method.AMP_PE) {
            return Optional.empty();
        }
        var model = ErrorModel.of(scan.middleSlab().kspace(), joint ? Smoothing.JOINT : Smoothing.SEPARATE);
        return Optional.of(new ImageErrors(solved.noiseSd(), model, scan.slabs().size() > 1));
    }

    private Map<MapKind, float[]> estimateErrors(FittedMaps maps, Optional<ImageErrors> ofImages) {
        return ofImages.map(known -> ErrorBars.of(compute, maps, known)).orElse(Map.of());
    }

    /** Adds what no correction has explained. */
    private void judge(SurveyedScan surveyed, Solved solved, SolvedImages images) {
        Protocol protocol = given.protocol();
        surveyed.pass().ifPresent(pass -> findings.addAll(pass.residuals().findings()));
        findings.addAll(solved.foldOver());
        findings.addAll(solved.summary().findings());
        if (surveyed.scan().slabs().size() > 1) {
            findings.addAll(SliceMotion.findings(compute, protocol, box, grid.voxelSizeMm(), images.magnitudes()));
        }
    }

    private void judgeFit(SolvedImages images) {
        Protocol protocol = given.protocol();
        if (!protocol.maps().isEmpty()) {
            findings.addAll(FitFindings.list(protocol, TissueSample.of(images)));
        }
    }

    private Reconstruction result(
            FittedMaps fitted,
            Map<MapKind, float[]> errors,
            Tissues tissues,
            Convergence convergence,
            Map<String, Object> estimates,
            List<RunTrace> runs) {
        SolvedImages images = fitted.images();
        Map<MapKind, Volume> maps = volumes(fitted.values());
        List<Volume> magnitudes = settings.keepImages() || maps.isEmpty() ? volumes(images.magnitudes()) : List.of();
        List<Volume> phases = volumes(images.phases());
        Volume maskVolume = Grids.volume(fitted.mask(), grid);
        timeline.end();
        return new Reconstruction(
                maps,
                volumes(errors),
                maskVolume,
                magnitudes,
                convergence,
                estimates,
                timeline.seconds(),
                compute.kernels().lanes(),
                List.copyOf(findings),
                runs,
                phases,
                TypicalErrors.addTo(tissues, errors),
                tissues.classes() == null ? null : Grids.volume(tissues.classes(), grid),
                fitted.b1Source() == B1Source.ESTIMATED ? Grids.volume(images.b1(), grid) : null,
                tissues.leftOutShare());
    }

    private Map<MapKind, Volume> volumes(Map<MapKind, float[]> maps) {
        Map<MapKind, Volume> volumes = new EnumMap<>(MapKind.class);
        Iterator<Volume> inOrder = volumes(List.copyOf(maps.values())).iterator();
        maps.keySet().forEach(kind -> volumes.put(kind, inOrder.next()));
        return Collections.unmodifiableMap(volumes);
    }

    private List<Volume> volumes(List<float[]> images) {
        var volumes = new Volume[images.size()];
        compute.parallel().forEach(volumes.length, i -> volumes[i] = Grids.volume(images.get(i), grid));
        return List.of(volumes);
    }
}
