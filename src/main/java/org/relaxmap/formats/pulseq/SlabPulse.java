package org.relaxmap.formats.pulseq;

import static org.relaxmap.formats.pulseq.Hardware.onRaster;

import java.util.List;

/**
 * The block that excites the slab: a sinc under a gradient along z.
 *
 * @param thicknessM at half height
 * @param delayUs of the pulse in its block
 */
record SlabPulse(int timeBandwidth, double thicknessM, int durationUs, Trapezoid gradient, int delayUs) {
    /** From the sharpest slab to the shortest pulse. */
    static final List<Integer> TIME_BANDWIDTHS = List.of(24, 16, 12, 8);

    /** Well within what a transmitter passes evenly. */
    private static final double MAX_BANDWIDTH_HZ = 20e3;

    /** A Hann sinc's area differs from its duration over its time-bandwidth product by less than this. */
    private static final double AREA_MARGIN = 1.01;

    /** The shortest that reaches the flip angle. */
    static SlabPulse of(int timeBandwidth, double fovM, boolean partitioned, double flipAngleDeg, Hardware hardware) {
        // A flank is 4 / timeBandwidth of the slab wide. What of it lies past the field of view then folds only onto
        // the
        // other flank's lower half.
        double thicknessM = partitioned ? fovM / (1 + 2.0 / timeBandwidth) : fovM;
        double bandwidthHz = Math.min(
                Math.min(MAX_BANDWIDTH_HZ, hardware.maxHzPerM() * thicknessM),
                hardware.maxRfHz() / AREA_MARGIN * 360 / flipAngleDeg);
        int durationUs = 2 * onRaster(1e6 * timeBandwidth / bandwidthHz / 2);
        double hzPerM = 1e6 * timeBandwidth / durationUs / thicknessM;
        int rampUs = hardware.rampUs(hzPerM);
        int delayUs = Math.max(rampUs, Hardware.RF_DEAD_TIME_US);
        var gradient = new Trapezoid(hzPerM, rampUs, durationUs, rampUs, delayUs - rampUs);
        return new SlabPulse(timeBandwidth, thicknessM, durationUs, gradient, delayUs);
    }

    int centreUs() {
        return delayUs + durationUs / 2;
    }

    int blockUs() {
        return delayUs + durationUs + Math.max(gradient.fallUs(), Hardware.RF_RINGDOWN_US);
    }

    /** The gradient's area after the pulse's centre, which must be rewound. */
    double dephasing() {
        return gradient.area() / 2;
    }
}
