package org.relaxmap.simulation;

import static org.relaxmap.simulation.Scenario.require;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Records;
import org.relaxmap.mri.Spoiling;

/**
 * What a living head and a real sequence add to a scan. Start from {@link #NONE} and use the {@code with} methods. The
 * scenario's seed decides directions, breaths and sparks, and no mishap changes the pattern or the noise. Moves add up.
 *
 * @param motion how far each later run lies from the first
 * @param nod a lasting move, 60 % into the last run
 * @param restlessness how far the head strays from its run's pose, anew for each sixth of a run but the first
 * @param breathingHz the amplitude of the frequency's swing
 * @param driftHz by how much the frequency rises over each run
 * @param spikes the lines of each contrast that a spark hits
 * @param gainsDb the receiver's gain in each run; empty for none
 * @param phaseFieldOfView the share of the phase field of view that is encoded; what lies beyond it folds in
 * @param spoiling null if it is ideal; its T2 and diffusivity are those of every tissue
 * @param order null is linear too
 */
public record Mishaps(
        Reach motion,
        Reach nod,
        Reach restlessness,
        double breathingHz,
        double driftHz,
        int spikes,
        List<Double> gainsDb,
        double phaseFieldOfView,
        @Nullable Spoiling spoiling,
        @Nullable LineOrder order) {
    /** The ideal scan, and the only one whose lines have no times. */
    public static final Mishaps NONE =
            new Mishaps(Reach.STILL, Reach.STILL, Reach.STILL, 0, 0, 0, List.of(), 1, null, null);

    /** A shift of this length and a turn of this size, each in a random direction. */
    public record Reach(double mm, double degrees) {
        static final Reach STILL = new Reach(0, 0);

        public Reach {
            require(
                    mm >= 0 && mm <= 30 && degrees >= 0 && degrees <= 20,
                    "A move must be 0 to 30 mm and 0 to 20 degrees, not " + mm + " mm and " + degrees + " degrees");
        }
    }

    public Mishaps {
        gainsDb = List.copyOf(gainsDb);
        require(breathingHz >= 0 && breathingHz <= 100, "Breathing must be 0 to 100 Hz, not " + breathingHz);
        require(Math.abs(driftHz) <= 100, "The drift must be -100 to 100 Hz, not " + driftHz);
        require(spikes >= 0, "The spikes must number 0 or more, not " + spikes);
        require(gainsDb.stream().allMatch(g -> Math.abs(g) <= 60), "Gains must be -60 to 60 dB, not " + gainsDb);
        require(
                phaseFieldOfView >= 0.25 && phaseFieldOfView <= 1,
                "The encoded share of the phase field of view must be 0.25 to 1, not " + phaseFieldOfView);
        require(
                spoiling == null
                        || (Math.abs(spoiling.incrementDeg()) <= 360
                                && spoiling.twistRadPerMm() > 0
                                && Double.isFinite(spoiling.twistRadPerMm())
                                && spoiling.t2Ms() > 0
                                && spoiling.diffusivityUm2PerMs() >= 0),
                "Spoiling needs an increment of -360 to 360 degrees, and a twist and a T2 above 0");
    }

    public Mishaps withMotion(double mm, double degrees) {
        return with("motion", new Reach(mm, degrees));
    }

    public Mishaps withNod(double mm, double degrees) {
        return with("nod", new Reach(mm, degrees));
    }

    public Mishaps withRestlessness(double mm, double degrees) {
        return with("restlessness", new Reach(mm, degrees));
    }

    public Mishaps withBreathing(double hz) {
        return with("breathingHz", hz);
    }

    public Mishaps withDrift(double hz) {
        return with("driftHz", hz);
    }

    public Mishaps withSpikes(int lines) {
        return with("spikes", lines);
    }

    public Mishaps withGainsDb(List<Double> eachRun) {
        return with("gainsDb", eachRun);
    }

    public Mishaps withPhaseFieldOfView(double share) {
        return with("phaseFieldOfView", share);
    }

    public Mishaps withSpoiling(@Nullable Spoiling incomplete) {
        return with("spoiling", incomplete);
    }

    public Mishaps withOrder(@Nullable LineOrder other) {
        return with("order", other);
    }

    /** The factor on one run's samples. */
    double gain(int run) {
        return gainsDb.isEmpty() ? 1 : Math.pow(10, gainsDb.get(run) / 20);
    }

    private Mishaps with(String component, @Nullable Object value) {
        return Records.with(Mishaps.class, this, component, value);
    }
}
