package org.relaxmap.formats.pulseq;

import static org.relaxmap.formats.pulseq.Hardware.RASTER_US;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.formats.pulseq.Block.Adc;
import org.relaxmap.formats.pulseq.Hardware.Lobe;

/**
 * One way to play a repetition: the pulse, then each echo after a lobe that leads to it, then the lobe that spoils and
 * rewinds. Times count from the pulse's centre, and gradient areas are in cycles a metre.
 *
 * @param samples of a read-out, with its oversampling
 * @param fovM along the read-out, with its oversampling
 */
record EchoTrain(
        Hardware hardware, Reach reach, SlabPulse pulse, int samples, double fovM, int dwellNs, boolean bipolar) {
    /** Echoes then lie nearer to their stated time than to any other on the raster. */
    private static final double MAX_ECHO_ERROR_US = 4;

    /**
     * What the lobes must achieve besides their part in the read-out.
     *
     * @param line the farthest line from k = 0
     * @param blip the largest step from one echo's line to the next
     * @param spoiler the net area along the read-out in a repetition
     */
    record Reach(double line, double blip, double spoiler) {}

    boolean isReversed(int echo) {
        return bipolar && echo % 2 == 1;
    }

    /** The interpreter's x points against the read-out, so a forward echo has a negative gradient. */
    Trapezoid readGradient(int echo) {
        double hzPerM = 1e9 / dwellNs / fovM;
        int rampUs = Math.max(hardware.rampUs(hzPerM), Hardware.ADC_DEAD_TIME_US);
        return new Trapezoid(isReversed(echo) ? hzPerM : -hzPerM, rampUs, Hardware.onRaster(readoutUs()), rampUs, 0);
    }

    Adc adc(double phaseRad) {
        return new Adc(samples, dwellNs, readGradient(0).riseUs(), 0, phaseRad);
    }

    double readoutUs() {
        return samples * (dwellNs / 1e3);
    }

    /** When, in its block, an echo crosses kx = 0. A reversed one does so a sample earlier, to lie on the same grid. */
    private double crossingUs(int echo) {
        int sample = samples / 2 - (isReversed(echo) ? 1 : 0);
        return adc(0).sampleUs(sample);
    }

    private int leadUs(int echo) {
        return RASTER_US * (int) Math.round(crossingUs(echo) / RASTER_US);
    }

    boolean keepsEchoTimes() {
        return IntStream.of(0, 1).allMatch(echo -> Math.abs(crossingUs(echo) - leadUs(echo)) <= MAX_ECHO_ERROR_US);
    }

    /** The area along x of the lobe before an echo. The one before {@code echoes}, which does not exist, spoils. */
    double areaBefore(int echo, int echoes) {
        double target = echo == echoes ? -reach.spoiler : -readGradient(echo).areaUntil(crossingUs(echo));
        if (echo == 0) {
            return target;
        }
        Trapezoid last = readGradient(echo - 1);
        return target - (last.area() - last.areaUntil(crossingUs(echo - 1)));
    }

    Lobe lobeBefore(int echo, int echoes) {
        double across = echo == 0 ? reach.line + pulse.dephasing() : echo == echoes ? reach.line : reach.blip;
        return hardware.shortestLobe(Math.hypot(areaBefore(echo, echoes), across));
    }

    /** How much of the time from one event to the next is not the lobe's. The events are the echoes and the pulses. */
    int busyUsBefore(int echo, int echoes) {
        int tailUs =
                echo == 0 ? pulse.blockUs() - pulse.centreUs() : readGradient(0).endUs() - leadUs(echo - 1);
        return tailUs + (echo == echoes ? pulse.centreUs() : leadUs(echo));
    }

    int shortestUsBefore(int echo, int echoes) {
        return busyUsBefore(echo, echoes) + lobeBefore(echo, echoes).durationUs();
    }

    /** The echo times and then the repetition time, each put off no further than it must be. */
    List<Long> playableUs(List<Long> askedUs) {
        List<Long> timesUs = new ArrayList<>();
        for (long asked : askedUs) {
            long earliest =
                    (timesUs.isEmpty() ? 0 : timesUs.getLast()) + shortestUsBefore(timesUs.size(), askedUs.size() - 1);
            timesUs.add(Math.max(asked, earliest));
        }
        return timesUs;
    }
}
