package org.relaxmap.formats.pulseq;

import static org.relaxmap.formats.pulseq.PlayedSequence.unsupported;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.pulseq.Block.Adc;
import org.relaxmap.formats.pulseq.Block.Label;
import org.relaxmap.formats.pulseq.Block.Rf;
import org.relaxmap.mri.Vec3;

/**
 * Follows a sequence's blocks, and finds from the waveforms what each read-out measures. It refuses all but a Cartesian
 * gradient echo that reads along x. Gradient areas are in cycles a metre.
 */
final class Playback {
    /** In lines. A file's six figures put a line far nearer than this. */
    static final double GRID_TOLERANCE = 0.05;

    private static final Set<String> USED_LABELS = Set.of("LIN", "PAR", "REV", "NOISE");

    private final Vec3 fovM;
    private final List<Run> runs = new ArrayList<>();
    private final List<Readout> readouts = new ArrayList<>();
    private final Map<String, Integer> labels = new HashMap<>();
    private @Nullable Sweep firstSweep;
    private @Nullable Vec3 firstLine;
    private Vec3 area = Vec3.ZERO;
    private double nowUs;

    /**
     * One record of the raw file.
     *
     * @param run -1 for noise
     * @param stepsY its line, from k = 0 along the sequence's own y
     * @param rising whether kx rises
     * @param centreSample the one nearest to kx = 0
     * @param line its label LIN
     */
    record Readout(
            int run,
            int echo,
            int stepsY,
            int stepsZ,
            boolean rising,
            int samples,
            int dwellNs,
            int centreSample,
            int line,
            int partition,
            double timeUs) {
        boolean isNoise() {
            return run < 0;
        }
    }

    /**
     * How a read-out crosses k-space.
     *
     * @param fovM one over the distance between its samples
     * @param forwardRises whether kx rises in a read-out that lacks the label REV
     */
    record Sweep(double fovM, boolean forwardRises) {}

    Playback(SequenceFile file, Vec3 fovM) {
        this.fovM = fovM;
        file.play(this::play);
    }

    List<Run> runs() {
        return runs;
    }

    List<Readout> readouts() {
        return readouts;
    }

    Sweep sweep() {
        if (firstSweep == null) {
            throw unsupported("no read-out follows a pulse");
        }
        return firstSweep;
    }

    private void play(Block block) {
        for (Label label : block.labels()) {
            if (USED_LABELS.contains(label.name())) {
                labels.put(label.name(), label.value() + (label.increments() ? label(label.name()) : 0));
            }
        }
        if (block.rf() != null) {
            excite(block, block.rf());
        }
        if (block.adc() != null) {
            readouts.add(
                    runs.isEmpty() || label("NOISE") != 0
                            ? new Readout(
                                    -1,
                                    0,
                                    0,
                                    0,
                                    false,
                                    block.adc().samples(),
                                    block.adc().dwellNs(),
                                    0,
                                    0,
                                    0,
                                    nowUs)
                            : acquire(block, block.adc(), runs.getLast()));
        }
        area = areaAt(block, block.durationUs());
        nowUs += block.durationUs();
    }

    private int label(String name) {
        return labels.getOrDefault(name, 0);
    }

    private Vec3 areaAt(Block block, double timeUs) {
        return area.plus(new Vec3(
                block.x().areaUntil(timeUs),
                block.y().areaUntil(timeUs),
                block.z().areaUntil(timeUs)));
    }

    private void excite(Block block, Rf rf) {
        double endUs = rf.delayUs() + rf.shape().durationUs();
        if (block.x().isOn(rf.delayUs(), endUs)
                || block.y().isOn(rf.delayUs(), endUs)
                || !block.z().isConstant(rf.delayUs(), endUs)) {
            throw unsupported("a pulse is played under other gradients than a constant one along z");
        }
        if (rf.offsetHz() != 0) {
            throw unsupported("it has pulses off resonance, as for several slices or for saturation");
        }
        if (runs.isEmpty() || !runs.getLast().continuesWith(rf)) {
            SequenceLimit.RUNS.check(runs.size() + 1L);
            runs.add(new Run(rf, block.z().isOn(rf.delayUs(), endUs) ? block.z().hzPerM() : 0, fovM));
        }
        double centreUs = rf.delayUs() + rf.shape().centreUs();
        Vec3 atCentre = areaAt(block, centreUs);
        runs.getLast().pulse(nowUs + centreUs, rf.phaseRad(), atCentre);
        area = area.minus(atCentre);
    }

    private Readout acquire(Block block, Adc adc, Run run) {
        double fromUs = adc.sampleUs(0);
        double toUs = adc.sampleUs(adc.samples() - 1.0);
        if (block.y().isOn(fromUs, toUs)
                || block.z().isOn(fromUs, toUs)
                || !block.x().isOn(fromUs, toUs)
                || !block.x().isConstant(fromUs, toUs)
                || adc.offsetHz() != 0) {
            throw unsupported("not every read-out is taken on resonance under a constant gradient along x alone");
        }
        Vec3 start = areaAt(block, fromUs);
        double step = block.x().hzPerM() * adc.dwellNs() / 1e9;
        double crossing = -start.x() / step;
        if (!(crossing >= 1 && crossing <= adc.samples() - 1)) {
            throw unsupported("a read-out does not cross kx = 0");
        }
        boolean rising = step > 0;
        var sweep = new Sweep(1 / Math.abs(step), rising == (label("REV") == 0));
        firstSweep = firstSweep == null ? sweep : firstSweep;
        if (Math.abs(sweep.fovM / firstSweep.fovM - 1) * adc.samples() > GRID_TOLERANCE) {
            throw unsupported("its read-outs differ in their field of view");
        }
        var line = new Vec3(0, start.y() * fovM.y(), start.z() * fovM.z());
        firstLine = firstLine == null ? line : firstLine;
        // Where the echo lies between two samples, a read-out and its reverse must round to the same kx.
        double nudge = rising == firstSweep.forwardRises ? GRID_TOLERANCE : -GRID_TOLERANCE;
        return new Readout(
                runs.size() - 1,
                run.echo(nowUs + adc.sampleUs(crossing), adc.phaseRad()),
                steps(line.y(), firstLine.y()),
                steps(line.z(), firstLine.z()),
                rising,
                adc.samples(),
                adc.dwellNs(),
                (int) Math.round(crossing + nudge),
                label("LIN"),
                label("PAR"),
                nowUs + fromUs);
    }

    /** All lines may miss k = 0 by the same part of a step, which only tilts the image's phase. */
    private static int steps(double lines, double first) {
        double steps = lines - (first - Math.rint(first));
        if (!(Math.abs(steps - Math.rint(steps)) <= GRID_TOLERANCE && Math.abs(steps) <= Short.MAX_VALUE)) {
            throw unsupported("its lines do not lie on the Cartesian grid of its field of view");
        }
        return (int) Math.rint(steps);
    }
}
