package org.relaxmap.formats.pulseq;

import static org.relaxmap.formats.Notes.figure;
import static org.relaxmap.formats.Notes.number;
import static org.relaxmap.formats.pulseq.EchoTrains.rasterUs;
import static org.relaxmap.formats.pulseq.Trapezoid.NONE;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.pulseq.Block.Label;
import org.relaxmap.formats.pulseq.Block.Rf;
import org.relaxmap.formats.pulseq.Hardware.Lobe;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.pattern.Schedule;
import org.relaxmap.mri.pattern.Schedule.Line;
import org.relaxmap.mri.pattern.Schedule.Shot;
import org.relaxmap.numerics.Shape;

/**
 * Our sequence: a spoiled multi-echo gradient echo that plays a schedule, after noise read-outs.
 *
 * <p>The interpreter's x, y and z point against the scanner's read, phase and slice directions. So k falls as the labels
 * rise, and a reconstruction by the labels is not mirrored.
 */
public final class GradientEcho {
    private static final int NOISE_READOUTS = 64;
    private static final long DUMMY_US = 2_000_000;

    /**
     * The correction for incomplete spoiling assumes brain's T2. With this spoiler and increment it leaves fluid's T1
     * within about 1 % too, in simulation, where the customary 117° leaves it up to 10 % low.
     */
    private static final int RF_INCREMENT_DEG = 146;

    /** Of the spoiler, across a voxel, or across a millimetre if that is less: diffusion then damps what is left. */
    private static final double SPOILER_CYCLES = 2;

    private final Schedule schedule;
    private final Shape matrix;
    private final Vec3 fovM;
    private final EchoTrain train;
    private final RfShape shape;

    /**
     * All flip angles of the schedule must have the same echo times.
     *
     * @param readout the voxels along the read-out, an even number
     * @throws BadInputException if it cannot be played
     */
    public GradientEcho(Schedule schedule, int readout, Vec3 fovMm, Hardware hardware) {
        this.schedule = schedule;
        matrix = new Shape(
                readout,
                schedule.samplings().getFirst().ny(),
                schedule.samplings().getFirst().nz());
        fovM = new Vec3(fovMm.x() / 1e3, fovMm.y() / 1e3, fovMm.z() / 1e3);
        train = EchoTrains.choose(schedule.protocol(), matrix, fovM, reach(), hardware);
        shape = RfShape.sinc(train.pulse().timeBandwidth(), train.pulse().durationUs());
        long blocks = NOISE_READOUTS + (2L * echoes() + 2) * (schedule.shots().size() + dummies());
        if (blocks > SequenceLimit.BLOCKS.most()) {
            throw new BadInputException("This sequence would have " + Notes.count(blocks, "block")
                    + ", and the limit is " + Notes.count(SequenceLimit.BLOCKS.most(), "block")
                    + ". Take fewer lines, echoes or flip angles.");
        }
    }

    private EchoTrain.Reach reach() {
        double line = 0;
        double blip = 0;
        for (Shot shot : schedule.shots()) {
            Vec3 before = k(shot.echoes().getFirst());
            for (Line echo : shot.echoes()) {
                line = Math.max(line, k(echo).length());
                blip = Math.max(blip, k(echo).minus(before).length());
                before = k(echo);
            }
        }
        return new EchoTrain.Reach(line, blip, SPOILER_CYCLES * Math.max(matrix.nx() / fovM.x(), 1e3));
    }

    private Vec3 k(Line line) {
        int stepsY = matrix.ny() / 2 - line.ky();
        int stepsZ = matrix.nz() / 2 - line.kz();
        return new Vec3(0, stepsY / fovM.y(), stepsZ / fovM.z());
    }

    private List<Excitation> runs() {
        return schedule.protocol().excitations();
    }

    private int echoes() {
        return runs().getFirst().echoTimesMs().size();
    }

    private long dummies() {
        return runs().stream().mapToLong(GradientEcho::dummies).sum();
    }

    private static long dummies(Excitation run) {
        return Math.ceilDiv(DUMMY_US, rasterUs(run.repetitionTimeMs()));
    }

    private Block noise(List<Label> labels) {
        return new Block(train.readGradient(0).endUs(), null, NONE, NONE, NONE, train.adc(0), labels);
    }

    /** With the noise read-outs and the dummy pulses. */
    public double seconds() {
        long shots = schedule.samplings().getFirst().count();
        long runsUs = runs().stream()
                .mapToLong(run -> (dummies(run) + shots) * rasterUs(run.repetitionTimeMs()))
                .sum();
        return (NOISE_READOUTS * noise(List.of()).durationUs() + (double) runsUs) / 1e6;
    }

    private void play(Consumer<Block> scanner) {
        for (int i = 0; i < NOISE_READOUTS; i++) {
            scanner.accept(noise(List.of(new Label("NOISE", 1, false))));
        }
        long pulses = 0;
        int run = -1;
        for (Shot shot : schedule.shots()) {
            if (shot.excitation() != run) {
                run = shot.excitation();
                for (long i = dummies(runs().get(run)); i > 0; i--) {
                    repetition(shot, pulses++, false).forEach(scanner);
                }
            }
            repetition(shot, pulses++, true).forEach(scanner);
        }
    }

    /** @param pulses how many came before */
    private List<Block> repetition(Shot shot, long pulses, boolean acquires) {
        Excitation run = runs().get(shot.excitation());
        SlabPulse pulse = train.pulse();
        double phaseRad = Math.toRadians((double) (pulses * (pulses + 1) / 2 * RF_INCREMENT_DEG % 360));
        var rf = new Rf(peakHz(run), shape, pulse.delayUs(), 0, phaseRad);
        List<Block> blocks = new ArrayList<>();
        blocks.add(new Block(pulse.blockUs(), rf, NONE, NONE, pulse.gradient(), null, List.of()));
        var at = new Vec3(0, 0, pulse.dephasing());
        long nowUs = 0;
        for (int echo = 0; echo < echoes(); echo++) {
            Vec3 line = k(shot.echoes().get(echo));
            long echoUs = rasterUs(run.echoTimesMs().get(echo));
            blocks.add(lobeBefore(echo, echoUs - nowUs, line.minus(at)));
            Trapezoid read = train.readGradient(echo);
            blocks.add(
                    acquires
                            ? new Block(read.endUs(), null, read, NONE, NONE, train.adc(phaseRad), labels(shot, echo))
                            : new Block(read.endUs(), null, read, NONE, NONE, null, List.of()));
            at = line;
            nowUs = echoUs;
        }
        blocks.add(lobeBefore(echoes(), rasterUs(run.repetitionTimeMs()) - nowUs, at.times(-1)));
        blocks.removeIf(block -> block.durationUs() == 0);
        return blocks;
    }

    private double peakHz(Excitation run) {
        return 1e6 * run.flipAngleDeg() / 360 / shape.areaUs();
    }

    private Block lobeBefore(int echo, long spacingUs, Vec3 step) {
        long freeUs = spacingUs - train.busyUsBefore(echo, echoes());
        Lobe lobe = train.lobeBefore(echo, echoes()).relaxedWithin(freeUs);
        Trapezoid x = lobe.withArea(train.areaBefore(echo, echoes()));
        return new Block((double) freeUs, null, x, lobe.withArea(step.y()), lobe.withArea(step.z()), null, List.of());
    }

    private List<Label> labels(Shot shot, int echo) {
        Line line = shot.echoes().get(echo);
        return List.of(
                new Label("LIN", line.ky(), false),
                new Label("PAR", line.kz(), false),
                new Label("ECO", echo, false),
                new Label("REV", train.isReversed(echo) ? 1 : 0, false),
                new Label("SET", shot.excitation(), false),
                new Label("NOISE", 0, false));
    }

    /** What was chosen, in sentences. */
    public List<String> description() {
        double peakUt = runs().stream().mapToDouble(this::peakHz).max().orElseThrow() / Hardware.HZ_PER_MT * 1e3;
        double twist =
                2 * Math.PI * Math.hypot(train.reach().spoiler(), train.pulse().dephasing()) / 1e3;
        return List.of(
                "Flip angles "
                        + Notes.numbers(
                                runs().stream().map(Excitation::flipAngleDeg).toList()) + " deg; TR "
                        + played(runs().stream()
                                .map(Excitation::repetitionTimeMs)
                                .toList()) + " ms; TE "
                        + played(runs().getFirst().echoTimesMs()) + " ms.",
                matrix.nx() + " x " + matrix.ny() + " x " + matrix.nz() + " voxels over " + number(1e3 * fovM.x())
                        + " x "
                        + number(1e3 * fovM.y()) + " x " + number(1e3 * fovM.z()) + " mm, read with "
                        + (train.bipolar() ? "alternating" : "one") + " polarity at " + figure(1e6 / train.readoutUs())
                        + " Hz a voxel.",
                "A Hann sinc of " + number(train.pulse().durationUs() / 1e3) + " ms (time-bandwidth product "
                        + train.pulse().timeBandwidth() + ", up to " + figure(peakUt) + " uT) excites "
                        + figure(1e3 * train.pulse().thicknessM()) + " mm.",
                "Spoiling: an RF increment of " + RF_INCREMENT_DEG + " deg, and " + figure(twist) + " rad/mm.");
    }

    private static String played(List<Double> timesMs) {
        List<Double> playedMs =
                timesMs.stream().map(time -> rasterUs(time) / 1e3).toList();
        return Notes.numbers(playedMs.stream().distinct().count() == 1 ? playedMs.subList(0, 1) : playedMs);
    }

    /** The signed Pulseq file. */
    public String text() {
        // TE and TR are left out, since the Siemens interpreter checks them against its own meaningless protocol.
        Map<String, List<Number>> definitions = new LinkedHashMap<>();
        definitions.put("FOV", List.of(fovM.x(), fovM.y(), fovM.z()));
        definitions.put("Matrix", List.of(matrix.nx(), matrix.ny(), matrix.nz()));
        definitions.put("ReadoutOversamplingFactor", List.of(EchoTrains.OVERSAMPLING));
        definitions.put("kSpaceCenterLine", List.of(matrix.ny() / 2));
        definitions.put("kSpaceCenterPartition", List.of(matrix.nz() / 2));
        definitions.put("kSpaceCenterSample", List.of(train.samples() / 2));
        var writer = new SequenceWriter();
        play(writer::add);
        return writer.text(description(), definitions);
    }

    /** A PNG of the first repetition that acquires with the largest flip angle. */
    public byte[] picture() {
        Shot shot = schedule.shots().stream()
                .filter(candidate -> candidate.excitation() == runs().size() - 1)
                .findFirst()
                .orElseThrow();
        return RepetitionPicture.draw(repetition(shot, 0, true), description()).png();
    }
}
