package org.relaxmap.mri.signal;

import java.util.ArrayList;
import java.util.List;
import org.relaxmap.mri.Spoiling;

/**
 * The steady state of an RF-spoiled gradient echo, by extended phase graphs with diffusion. The spoiler is taken to act
 * evenly over the repetition.
 *
 * <p>Seen from the phase of the latest pulse, every order of the graph is constant, and order n only turns by n
 * increments in a repetition. So no pulses need be played: what returns from the orders above is a continued fraction,
 * summed from the highest order that still matters down to the first.
 */
public final class SteadyState {
    private static final double NEGLIGIBLE = 1e-7;
    private static final int MAX_ORDERS = 4000;

    private final double repetitionTimeMs;
    private final Order[] orders;

    /**
     * What a repetition does to one order, T1 apart.
     *
     * @param stored the factor on its longitudinal part
     * @param roundTrip the factor on what rises to it from the order below and then falls back
     */
    private record Order(Phasor stored, Phasor roundTrip) {}

    public SteadyState(Spoiling spoiling, double repetitionTimeMs) {
        this.repetitionTimeMs = repetitionTimeMs;
        double increment = Math.toRadians(spoiling.incrementDeg());
        double diffusion =
                Math.pow(spoiling.twistRadPerMm() / 1e3, 2) * repetitionTimeMs * spoiling.diffusivityUm2PerMs();
        List<Order> kept = new ArrayList<>();
        double surviving = 1;
        for (int n = 1; surviving > NEGLIGIBLE && n <= MAX_ORDERS; n++) {
            double decay =
                    Math.exp(-2 * repetitionTimeMs / spoiling.t2Ms() - 2 * diffusion * (n * (n - 1.0) + 1 / 3.0));
            kept.add(new Order(
                    Phasor.polar(Math.exp(-diffusion * n * n), n * increment),
                    Phasor.polar(decay, (2 * n - 1) * increment)));
            surviving *= decay;
        }
        orders = kept.toArray(Order[]::new);
    }

    /** The signal just after a pulse of the true angle, over that of ideal spoiling. */
    public double overIdeal(double angleRad, double t1Seconds) {
        double e1 = Math.exp(-repetitionTimeMs / 1e3 / t1Seconds);
        double cos = Math.cos(angleRad);
        var echo = new Phasor(0, 0);
        for (int n = orders.length - 1; n >= 0; n--) {
            Phasor stored = orders[n].stored.times(e1);
            Phasor stimulated = stored.over(stored.times(-cos).plus(1)).times((1 - cos * cos) / 2);
            Phasor passed = stimulated.times(-1).plus((1 + cos) / 2);
            Phasor refocused = stimulated.plus((1 - cos) / 2);
            Phasor fromAbove = passed.times(passed)
                    .times(echo)
                    .over(echo.times(refocused).times(-1).plus(1));
            echo = orders[n].roundTrip.times(refocused.plus(fromAbove));
        }
        // Order 0 meets its own conjugate, and is fed by recovery.
        double quadrature = echo.im / (1 - echo.re);
        double feedback = (cos - e1) / (1 - e1 * cos) * (echo.re - echo.im * quadrature);
        return Math.sqrt(1 + quadrature * quadrature) / Math.abs(1 + feedback);
    }

    /** Light enough for the compiler to keep in registers, as a voxel takes hundreds. */
    private record Phasor(double re, double im) {
        static Phasor polar(double magnitude, double angle) {
            return new Phasor(magnitude * Math.cos(angle), magnitude * Math.sin(angle));
        }

        Phasor plus(double real) {
            return new Phasor(re + real, im);
        }

        Phasor plus(Phasor other) {
            return new Phasor(re + other.re, im + other.im);
        }

        Phasor times(double factor) {
            return new Phasor(re * factor, im * factor);
        }

        Phasor times(Phasor other) {
            return new Phasor(re * other.re - im * other.im, re * other.im + im * other.re);
        }

        Phasor over(Phasor other) {
            return times(new Phasor(other.re, -other.im)).times(1 / (other.re * other.re + other.im * other.im));
        }
    }
}
