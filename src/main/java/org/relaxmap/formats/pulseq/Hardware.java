package org.relaxmap.formats.pulseq;

/**
 * What a scanner can play. The gradients' limits hold for the three axes together, so they hold on each of the scanner's
 * own axes however the slab is tilted.
 */
public record Hardware(double maxGradientMtPerM, double maxSlewTPerMPerS) {
    /** Of gradients and blocks. */
    static final int RASTER_US = 10;

    static final int DWELL_RASTER_NS = 100;
    static final int RF_DEAD_TIME_US = 100;
    static final int RF_RINGDOWN_US = 30;
    static final int ADC_DEAD_TIME_US = 10;
    static final double HZ_PER_MT = 42_576;

    /** Keeps a value that the file rounds up within its limit. */
    private static final double MARGIN = 0.999;

    private static final double MAX_B1_MT = 0.015;

    /** The times of a trapezoid, which serve for any area up to the one that they were made for. */
    record Lobe(int rampUs, int durationUs) {
        /** A lobe twice as long as it must be has a quarter of the slew rate, which spares nerves and eddy currents. */
        Lobe relaxedWithin(long availableUs) {
            int relaxedUs = (int) Math.min(availableUs, 2L * durationUs);
            return durationUs == 0
                    ? this
                    : new Lobe((int) ((long) rampUs * relaxedUs / durationUs / RASTER_US * RASTER_US), relaxedUs);
        }

        Trapezoid withArea(double cyclesPerM) {
            return Math.abs(cyclesPerM) < 1e-9
                    ? Trapezoid.NONE
                    : new Trapezoid(
                            1e6 * cyclesPerM / (durationUs - rampUs), rampUs, durationUs - 2 * rampUs, rampUs, 0);
        }
    }

    double maxHzPerM() {
        return MARGIN * maxGradientMtPerM * HZ_PER_MT;
    }

    double maxRfHz() {
        return MARGIN * MAX_B1_MT * HZ_PER_MT;
    }

    private double maxHzPerMPerUs() {
        return MARGIN * maxSlewTPerMPerS * HZ_PER_MT / 1e3;
    }

    int rampUs(double hzPerM) {
        return onRaster(Math.abs(hzPerM) / maxHzPerMPerUs());
    }

    Lobe shortestLobe(double cyclesPerM) {
        if (cyclesPerM < 1e-9) {
            return new Lobe(0, 0);
        }
        double peakHzPerM = Math.min(maxHzPerM(), Math.sqrt(1e6 * cyclesPerM * maxHzPerMPerUs()));
        int rampUs = rampUs(peakHzPerM);
        return new Lobe(rampUs, rampUs + Math.max(rampUs, onRaster(1e6 * cyclesPerM / peakHzPerM)));
    }

    /** Rounds up. */
    static int onRaster(double timeUs) {
        return RASTER_US * (int) Math.ceil(timeUs / RASTER_US - 1e-9);
    }
}
