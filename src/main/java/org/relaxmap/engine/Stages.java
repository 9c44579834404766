package org.relaxmap.engine;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.SlabStages.Solved;
import org.relaxmap.engine.coils.Whitening;
import org.relaxmap.engine.correction.ReceiveChange;
import org.relaxmap.engine.correction.ReceiverGain;
import org.relaxmap.engine.correction.Spikes;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.quality.FitFindings;
import org.relaxmap.engine.quality.MotionFindings;
import org.relaxmap.engine.quality.SliceMotion;
import org.relaxmap.engine.solver.Solver;
import org.relaxmap.engine.survey.TissueSample;
import org.relaxmap.engine.tissue.Brain;
import org.relaxmap.engine.tissue.BrainFinder;
import org.relaxmap.engine.tissue.BrainSearch.NoBrain;
import org.relaxmap.engine.tissue.SpoilingCorrection;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** One reconstruction, as the list of its stages. Any of them may add findings. */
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

    Stages(Scan scan, @Nullable Volume b1, Settings settings, Solver solver, Compute compute, Observer observer) {
        given = scan;
        this.b1 = b1;
        this.settings = settings;
        this.solver = solver;
        this.compute = compute;
        this.observer = observer;
        grid = scan.geometry();
        box = grid.shape();
        timeline = new Timeline(
                observer,
                RECEIVER_COST + Examination.expectedCost(scan) + SlabStages.expectedCost(scan, solver) + FITTING_COST);
    }

    Reconstruction run() {
        timeline.begin("surveying", RECEIVER_COST);
        Scan scan = correctReceiver(given);
        Whitening whitening = whiten(scan);
        Examination patient = examine(scan, whitening);
        var slabs = new SlabStages(patient, b1, settings, solver, compute, timeline, observer);
        Solved images = slabs.solveAll(whitening);
        Summary summary = summarise(slabs.outcomes(), whitening);
        timeline.begin("fitting", FITTING_COST);
        Heap.reclaim(box, scan.protocol().contrasts().size());
        float[] ratios = Grids.b1(b1, grid);
        correctReceiveField(images, patient, ratios);
        float[] mask = SignalMask.of(compute, box, images.magnitudes());
        Map<MapKind, float[]> maps = fit(images, ratios, mask);
        List<TissueSummary> tissues = measureTissue(maps);
        findings.addAll(slabs.findings());
        judge(images, ratios, summary);
        return result(images, maps, mask, tissues, summary, patient.runs());
    }

    /** What must be put right before the noise can be whitened. */
    private Scan correctReceiver(Scan scan) {
        Scan quiet = Spikes.apply(compute, scan, settings.corrections().contains(Correction.SPIKES), findings::add);
        return ReceiverGain.apply(compute, quiet, settings.corrections().contains(Correction.GAIN), findings::add);
    }

    private Whitening whiten(Scan scan) {
        return Whitening.of(
                compute.kernels(),
                scan.noise(),
                scan.slabs().get(scan.slabs().size() / 2).kspace());
    }

    private Examination examine(Scan scan, Whitening whitening) {
        Examination patient = Examination.of(compute, scan, whitening, settings.corrections(), timeline);
        findings.addAll(patient.findings());
        return patient;
    }

    private static Summary summarise(List<SlabOutcome> outcomes, Whitening whitening) {
        if (outcomes.isEmpty()) {
            throw new BadInputException("The centre of k-space holds no signal above the noise. Check that this is the"
                    + " imaging measurement, not an adjustment or noise scan.");
        }
        return new Summary(outcomes, whitening.measured());
    }

    private void correctReceiveField(Solved images, Examination patient, float[] ratios) {
        if (!patient.poses().isEmpty()) {
            double change = new ReceiveChange(compute, given.protocol(), box, grid.voxelSizeMm())
                    .divideOut(images.magnitudes(), patient.poses(), ratios);
            findings.addAll(MotionFindings.ofReceiveChange(change));
        }
    }

    private Map<MapKind, float[]> fit(Solved images, float[] ratios, float[] mask) {
        Map<MapKind, float[]> maps =
                MapFit.run(compute.parallel(), given.protocol(), box, images.magnitudes(), ratios, mask);
        correctSpoiling(maps, ratios);
        return maps;
    }

    private void correctSpoiling(Map<MapKind, float[]> maps, float[] ratios) {
        float[] t1 = maps.get(MapKind.T1);
        float[] density = maps.get(MapKind.PD);
        if (settings.spoiling() != null && t1 != null && density != null) {
            var correction = new SpoilingCorrection(compute.parallel(), given.protocol(), settings.spoiling());
            correction.apply(t1, density, ratios);
            findings.add(correction.finding());
        }
    }

    /** Adds the maps that only a brain has. */
    private List<TissueSummary> measureTissue(Map<MapKind, float[]> maps) {
        switch (new BrainFinder(compute, box, grid.voxelSizeMm(), b1 != null).search(maps)) {
            case NoBrain other -> {
                findings.add(other.note());
                return List.of();
            }
            case Brain brain -> {
                maps.putAll(brain.maps(settings.whiteMatterPercent()));
                brain.finding(settings.fieldStrengthT()).ifPresent(findings::add);
                return brain.tissues(maps);
            }
        }
    }

    /** Adds what only the finished images show. */
    private void judge(Solved images, float[] ratios, Summary summary) {
        Protocol protocol = given.protocol();
        findings.addAll(summary.findings());
        if (given.slabs().size() > 1) {
            findings.addAll(SliceMotion.findings(compute, protocol, box, grid.voxelSizeMm(), images.magnitudes()));
        }
        if (!protocol.maps().isEmpty()) {
            findings.addAll(FitFindings.list(protocol, TissueSample.of(protocol, images.magnitudes(), ratios)));
        }
    }

    private Reconstruction result(
            Solved images,
            Map<MapKind, float[]> values,
            float[] mask,
            List<TissueSummary> tissues,
            Summary summary,
            List<RunTrace> runs) {
        Map<MapKind, Volume> maps = new EnumMap<>(MapKind.class);
        values.forEach((kind, map) -> maps.put(kind, Grids.volume(map, grid)));
        List<Volume> magnitudes = settings.keepImages() || maps.isEmpty() ? volumes(images.magnitudes()) : List.of();
        List<Volume> phases = volumes(images.phases());
        Volume maskVolume = Grids.volume(mask, grid);
        timeline.progress(1);
        return new Reconstruction(
                Collections.unmodifiableMap(maps),
                maskVolume,
                magnitudes,
                summary.convergence(),
                summary.estimates(),
                findings.stream().filter(Finding::warns).map(Finding::detail).toList(),
                timeline.seconds(),
                compute.kernels().lanes(),
                List.copyOf(findings),
                runs,
                phases,
                tissues);
    }

    private List<Volume> volumes(List<float[]> images) {
        return images.stream().map(image -> Grids.volume(image, grid)).toList();
    }
}
