package org.relaxmap.engine.correction.patient;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.survey.HeadPath;
import org.relaxmap.engine.survey.HeadRegion;
import org.relaxmap.engine.survey.LineFit;
import org.relaxmap.engine.survey.Registration;
import org.relaxmap.engine.survey.ScanClock;
import org.relaxmap.engine.survey.ScanClock.TimedRun;
import org.relaxmap.engine.survey.Survey;
import org.relaxmap.engine.survey.Template;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.RigidMove;

/**
 * Follows the head through a scan. Each run gets quick images of its own. Runs that are neighbours in flip angle are
 * registered to each other, and each one's image then shows whether the head moved during the other.
 */
final class MotionTracker {
    /** A smaller move, in voxels, is left alone: it harms the maps less than their noise does. */
    private static final double MIN_MOVE = 0.1;

    /** So is one that is not this many times its own error. */
    private static final double SIGNIFICANT = 2.5;

    /** The contrast's change can mimic a move of up to this many voxels, so such a move must be surer. */
    private static final double MIMICKED = 0.15;

    private static final double SURE = 4;

    /** A still head seems to stray this far, in voxels, and further by a share of its distance from the template's run. */
    private static final double CALM = 0.15;

    private static final double CALM_SHARE = 0.06;

    /** A move within a run must explain this many samples' worth of the residual. Chance gives a pose about three. */
    private static final double MIN_GAIN = 30;

    /** Of the noise. Images that leave less, as those of one coil do, fit the lines in any pose. */
    private static final double MIN_RESIDUAL = 0.25;

    private final Survey survey;
    private final ScanClock clock;
    private final Registration registration;
    private final HeadRegion region;

    /** In order of flip angle. MT runs come first, so that they and the T1-weighted run are each a neighbour of the PD-weighted one. */
    private final List<TrackedRun> chain;

    private boolean breathed;

    /** One run. Its images show the head as it lay when the centre of k-space was taken. */
    private static final class TrackedRun {
        final TimedRun run;
        HeadPath within = HeadPath.STILL;

        /** By contrast: the first and the last echo, and the others where they have been needed. */
        final NavigableMap<Integer, ComplexArray> echoes = new TreeMap<>();

        /** From the head of the run before it in the chain. */
        Registration.Match link = new Registration.Match(RigidMove.NONE, 0);

        @Nullable
        MovesWithinRun lines;

        TrackedRun(TimedRun run) {
            this.run = run;
        }

        ComplexArray firstEcho() {
            return echoes.firstEntry().getValue();
        }
    }

    private record Proposal(int place, HeadPath within, double residualShare) {}

    MotionTracker(Survey survey) {
        this.survey = survey;
        clock = survey.clock();
        registration = new Registration(
                survey.projector().compute(),
                survey.projector().box(),
                survey.projector().voxelMm());
        chain = clock.runs().stream()
                .sorted(Comparator.comparing((TimedRun run) -> !run.excitation().mtPulse())
                        .thenComparingDouble(run -> run.excitation().flipAngleDeg()))
                .map(TrackedRun::new)
                .toList();
        chain.forEach(this::reconstruct);
        region = new HeadRegion(
                survey.projector().box(),
                survey.projector().voxelMm(),
                chain.getFirst().firstEcho());
        IntStream.range(1, chain.size()).forEach(this::link);
    }

    HeadRegion region() {
        return region;
    }

    private void reconstruct(TrackedRun own) {
        own.echoes.clear();
        addEchoes(own, 1);
    }

    /** Makes those that are missing of so many first and last echoes. */
    private void addEchoes(TrackedRun own, int atEachEnd) {
        int[] all = own.run.contrasts();
        for (int i = 0; i < all.length; i++) {
            if (i < atEachEnd || i >= all.length - atEachEnd) {
                own.echoes.computeIfAbsent(all[i], contrast -> survey.leastSquares(contrast, own.within));
            }
        }
    }

    private void link(int place) {
        match(place);
        chain.get(place - 1).lines = null;
        chain.get(place).lines = null;
    }

    private void match(int place) {
        TrackedRun fixed = chain.get(place - 1);
        TrackedRun moving = chain.get(place);
        double flipRatio =
                moving.run.excitation().flipAngleDeg() / fixed.run.excitation().flipAngleDeg();
        moving.link = registration.match(
                List.copyOf(fixed.echoes.values()), List.copyOf(moving.echoes.values()), moving.link.pose(), flipRatio);
    }

    /** Gives lasting moves poses of their own. Each costs the method another pass over a run, so they are few. */
    void findMovesWithinRuns() {
        for (int found = 0; found < Math.max(1, 2 * chain.size() / 3); found++) {
            // A move in one run shows in its neighbour's lines too, but only its own run is the more consistent for it.
            Optional<Proposal> best = IntStream.range(0, chain.size())
                    .mapToObj(this::propose)
                    .flatMap(Optional::stream)
                    .min(Comparator.comparingDouble(Proposal::residualShare));
            if (best.isEmpty()) {
                return;
            }
            adopt(best.get().place, best.get().within);
            refine(best.get().place);
        }
    }

    private Optional<Proposal> propose(int place) {
        TrackedRun own = chain.get(place);
        double samples = (double) clock.lines(own.run.firstContrast()).length * survey.samplesPerLine();
        return lines(place)
                .flatMap(lines -> lines.withAnotherMove(2 * calmMm(place)))
                .map(path -> {
                    HeadPath within = centred(own.run, path);
                    double before = residual(own.run, own.within);
                    double share = 1 - (before - residual(own.run, within)) / Math.max(before, MIN_RESIDUAL * samples);
                    return new Proposal(place, within, share);
                })
                .filter(proposal -> (1 - proposal.residualShare) * samples > MIN_GAIN);
    }

    private double residual(TimedRun run, HeadPath path) {
        LineFit fit = survey.fit(run.firstContrast(), path);
        return IntStream.range(0, fit.lines()).mapToDouble(fit::residual).sum();
    }

    private HeadPath centred(TimedRun run, HeadPath path) {
        RigidMove back = path.poseAt(clock.centreSeconds(run)).inverse();
        return path.map(pose -> pose.after(back));
    }

    private void adopt(int place, HeadPath within) {
        TrackedRun own = chain.get(place);
        own.within = within;
        reconstruct(own);
        IntStream.rangeClosed(Math.max(1, place), Math.min(chain.size() - 1, place + 1))
                .forEach(this::link);
    }

    private void refine(int place) {
        lines(place).ifPresent(lines -> adopt(place, centred(chain.get(place).run, lines.refined())));
    }

    /**
     * The outer echoes show whether the head moved between runs, but their neighbours place it twice as closely. Only a
     * head that moved is worth their images.
     */
    void placeClosely() {
        for (int place = 1; place < chain.size(); place++) {
            List<TrackedRun> pair = chain.subList(place - 1, place + 1);
            if (isReal(chain.get(place).link) && pair.stream().anyMatch(own -> own.run.contrasts().length > 3)) {
                pair.forEach(own -> addEchoes(own, Registration.ECHOES_AT_EACH_END));
                match(place);
            }
        }
    }

    /** What a correction leaves of the breaths' ghosts mimics a small move, however sure that seems. */
    void allowForBreaths() {
        breathed = true;
    }

    /** Measures the same moves again, once the survey's samples have been corrected for something else. */
    void remeasure() {
        chain.forEach(this::reconstruct);
        IntStream.range(1, chain.size()).forEach(this::link);
        IntStream.range(0, chain.size())
                .filter(place -> chain.get(place).within.segments().size() > 1)
                .forEach(this::refine);
    }

    /** From the run whose image is the template to this one. */
    private RigidMove fromNeighbour(int place) {
        return place > 0
                ? chain.get(place).link.pose()
                : chain.get(1).link.pose().inverse();
    }

    private double calmMm(int place) {
        return chain.size() == 1 ? 0 : CALM * survey.voxelMm() + CALM_SHARE * region.distanceMm(fromNeighbour(place));
    }

    /** A neighbour that could not be matched is no template. */
    private boolean isPlaced(int place) {
        return chain.size() > 1
                && Double.isFinite(chain.get(Math.max(1, place)).link.errorMm());
    }

    private Optional<MovesWithinRun> lines(int place) {
        TrackedRun own = chain.get(place);
        int contrast = own.run.firstContrast();
        if (own.lines == null && isPlaced(place) && MovesWithinRun.canJudge(survey, contrast)) {
            ComplexArray other = chain.get(place > 0 ? place - 1 : 1).firstEcho();
            own.lines = new MovesWithinRun(
                    survey,
                    contrast,
                    Template.of(survey, other, fromNeighbour(place), own.firstEcho()),
                    region,
                    own.within);
        }
        return Optional.ofNullable(own.lines);
    }

    /** How each contrast's lines fit its run's own images. For an echo that has none yet, a few planes show that. */
    List<LineFit> fits() {
        LineFit[] fits = new LineFit[clock.contrasts()];
        Survey few = survey.inFewPlanes();
        for (TrackedRun own : chain) {
            for (int c : own.run.contrasts()) {
                ComplexArray image = own.echoes.get(c);
                fits[c] = image != null
                        ? survey.compare(c, image, own.within)
                        : (own.within.isStill() ? few : survey).fit(c, own.within);
            }
        }
        return List.of(fits);
    }

    /** How the lines of a run's last echo fit the detail of its first. */
    LineFit lastEchoAgainstFirst(TimedRun run) {
        TrackedRun own =
                chain.stream().filter(other -> other.run.equals(run)).findAny().orElseThrow();
        return survey.compare(
                own.echoes.lastKey(),
                Template.of(
                        survey,
                        own.firstEcho(),
                        RigidMove.NONE,
                        own.echoes.lastEntry().getValue()),
                own.within);
    }

    /** In the protocol's order, against the head's pose at the start of the scan. */
    List<HeadPath> paths() {
        HeadPath[] paths = new HeadPath[chain.size()];
        RigidMove pose = RigidMove.NONE;
        for (TrackedRun own : chain) {
            pose = isReal(own.link) ? own.link.pose().after(pose) : pose;
            RigidMove centre = pose;
            paths[own.run.index()] = own.within.map(segment -> segment.after(centre));
        }
        RigidMove back =
                paths[clock.earliest().index()].segments().getFirst().pose().inverse();
        return List.of(paths).stream()
                .map(path -> path.map(segment -> segment.after(back)))
                .toList();
    }

    private boolean isReal(Registration.Match link) {
        boolean mimicked = breathed && region.distanceMm(link.pose()) < MIMICKED * survey.voxelMm();
        return !mimicked && isReal(link, region, survey.voxelMm(), survey.mimicry());
    }

    static boolean isReal(Registration.Match link, HeadRegion region, double voxelMm, double mimicry) {
        double mm = region.distanceMm(link.pose());
        double voxels = mm / voxelMm;
        return voxels > MIN_MOVE && mm > (voxels > MIMICKED * mimicry ? SIGNIFICANT : SURE) * link.errorMm();
    }

    /** In the protocol's order. */
    List<RunMotion> runs() {
        List<HeadPath> paths = paths();
        List<RunMotion> runs = new ArrayList<>();
        for (TimedRun run : clock.runs()) {
            int place = chain.stream().map(own -> own.run).toList().indexOf(run);
            HeadPath path = paths.get(run.index());
            double strayMm = lines(place).map(MovesWithinRun::strayMm).orElse(0.0);
            runs.add(new RunMotion(
                    path,
                    path.poseAt(clock.centreSeconds(run)),
                    chain.get(place).link.errorMm(),
                    strayMm,
                    calmMm(place)));
        }
        return runs;
    }
}
