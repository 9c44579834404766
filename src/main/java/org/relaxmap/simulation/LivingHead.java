package org.relaxmap.simulation;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.relaxmap.engine.RunTrace.HeadPose;
import org.relaxmap.mri.Vec3;
import org.relaxmap.simulation.Mishaps.Reach;

/** Where the head lies, and what its breaths do to the frequency, at any time of a scan. */
final class LivingHead {
    private static final double NOD_SHARE = 0.6;
    private static final int RESTLESS_POSES = 6;

    private final Mishaps mishaps;
    private final Timetable timetable;
    private final List<List<HeadPose>> poses;
    private final double breathSeconds;
    private final double[] breathPhases;

    /** A move that holds over a part of one run. */
    private record Spell(int run, double fromShare, double untilShare, Vec3 shiftMm, Vec3 turnDeg) {}

    LivingHead(Scenario scenario, Timetable timetable) {
        mishaps = scenario.mishaps();
        this.timetable = timetable;
        // Each mishap has a generator of its own, so that adding one leaves the others as they were.
        var seeds = new SplittableRandom(~scenario.seed());
        List<Spell> spells =
                spells(new Random(seeds.nextLong()), new Random(seeds.nextLong()), new Random(seeds.nextLong()));
        poses = IntStream.range(0, timetable.runs())
                .mapToObj(run -> poses(
                        run, spells.stream().filter(spell -> spell.run() == run).toList()))
                .toList();
        breathSeconds = seeds.nextDouble(3.4, 4.8);
        breathPhases = seeds.doubles(3, 0, 2 * Math.PI).toArray();
    }

    List<List<HeadPose>> poses() {
        return poses;
    }

    HeadPose poseAt(int run, double seconds) {
        return poses.get(run).reversed().stream()
                .filter(pose -> pose.fromSeconds() <= seconds)
                .findFirst()
                .orElseThrow();
    }

    /** Breaths whose pace wanders by a fifth and whose depth by a third, on a steady drift. */
    double frequencyHz(int run, double seconds) {
        double breath = 2 * Math.PI * seconds / breathSeconds + breathPhases[0];
        double swing = (1 + 0.33 * Math.sin(breath / 4.3 + breathPhases[1]))
                * Math.sin(breath + 1.3 * Math.sin(breath / 6.7 + breathPhases[2]));
        double share = (seconds - timetable.secondsAt(run, 0)) / timetable.durationSeconds(run);
        return mishaps.breathingHz() * swing + mishaps.driftHz() * (share - 0.5);
    }

    private List<Spell> spells(Random motion, Random nod, Random restless) {
        List<Spell> spells = new ArrayList<>();
        spells.add(drawn(mishaps.nod(), timetable.runs() - 1, NOD_SHARE, 1, nod));
        for (int run = 0; run < timetable.runs(); run++) {
            if (run > 0) {
                spells.add(drawn(mishaps.motion(), run, 0, 1, motion));
            }
            for (int n = 1; n < RESTLESS_POSES; n++) {
                spells.add(drawn(
                        mishaps.restlessness(),
                        run,
                        (double) n / RESTLESS_POSES,
                        (n + 1.0) / RESTLESS_POSES,
                        restless));
            }
        }
        spells.removeIf(spell -> spell.shiftMm().length() + spell.turnDeg().length() == 0);
        return spells;
    }

    private static Spell drawn(Reach reach, int run, double fromShare, double untilShare, Random random) {
        Vec3 shift = RandomField.direction(random).times(reach.mm());
        Vec3 turn = RandomField.direction(random).times(reach.degrees());
        return new Spell(run, fromShare, untilShare, shift, turn);
    }

    private List<HeadPose> poses(int run, List<Spell> spells) {
        return DoubleStream.concat(DoubleStream.of(0), spells.stream().mapToDouble(spell -> spell.fromShare()))
                .sorted()
                .distinct()
                .mapToObj(share -> {
                    Vec3 shift = Vec3.ZERO;
                    Vec3 turn = Vec3.ZERO;
                    for (Spell spell : spells) {
                        if (spell.fromShare() <= share && share < spell.untilShare) {
                            shift = shift.plus(spell.shiftMm());
                            turn = turn.plus(spell.turnDeg());
                        }
                    }
                    return new HeadPose(timetable.secondsAt(run, share), shift, turn);
                })
                .toList();
    }
}
