package org.relaxmap.formats.raw.protocol;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.ReadOptions.TimeUnit;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/** The schema gives TR and TE no unit. No Cartesian gradient echo has a TR under 1 ms or all its echoes under 0.2. */
final class TimeUnits {
    private static final double USUAL_TR_MS = 5000;
    private static final double MAX_TR_MS = 20_000;
    private static final double MAX_TE_MS = 1000;

    private TimeUnits() {}

    /** Either list may hold NaN, or be empty because an option replaces it. */
    static TimeUnit choose(
            @Nullable TimeUnit given, List<Double> repetitionTimes, List<Double> echoTimes, Notes notes) {
        double tr = longest(repetitionTimes);
        double te = longest(echoTimes);
        if (given == null) {
            return infer(tr, te, notes);
        }
        if (!areUsual(tr, te, given) && Arrays.stream(TimeUnit.values()).anyMatch(unit -> areUsual(tr, te, unit))) {
            notes.doubt(
                    FindingKind.OPTION_AGAINST_HEADER,
                    "By the option timeUnit, the header's times are far from those of a "
                            + "gradient echo (longest TR " + stated(toMs(tr, given)) + ", longest TE "
                            + stated(toMs(te, given))
                            + ", in ms), and in another unit they are not. The option was used. Leave it out unless it is right.");
        }
        return given;
    }

    /** True of a time that is not stated. */
    private static boolean areUsual(double tr, double te, TimeUnit unit) {
        double trMs = toMs(tr, unit);
        double teMs = toMs(te, unit);
        return !(trMs < ReadOptions.MIN_TR_MS
                || trMs > USUAL_TR_MS
                || teMs < ReadOptions.MIN_TE_MS
                || teMs > MAX_TE_MS);
    }

    private static TimeUnit infer(double tr, double te, Notes notes) {
        boolean trInSeconds = tr < ReadOptions.MIN_TR_MS;
        boolean teInSeconds = te < ReadOptions.MIN_TE_MS || (trInSeconds && te < tr);
        boolean mixed = trInSeconds != teInSeconds && !Double.isNaN(tr + te);
        if (mixed || tr > MAX_TR_MS || te > MAX_TE_MS) {
            throw new BadInputException("The header's times (longest TR " + stated(tr) + ", longest TE " + stated(te)
                    + ") fit neither milliseconds nor seconds. State their unit with the option timeUnit (s, ms or "
                    + "us), or give them with repetitionTimeMs and echoTimesMs.");
        } else if (trInSeconds || teInSeconds) {
            notes.warn(
                    FindingKind.HEADER_UNITS,
                    "The header's times are too short for milliseconds, so they were read as seconds. The option "
                            + "timeUnit overrides this.");
            return TimeUnit.S;
        }
        return TimeUnit.MS;
    }

    private static String stated(double time) {
        return Double.isNaN(time) ? "not used" : Notes.number(time);
    }

    private static double longest(List<Double> times) {
        return times.stream().filter(Double::isFinite).reduce(Math::max).orElse(Double.NaN);
    }

    /** In decimal, so that 0.007 s is exactly the 7 ms of a clean file. */
    static double toMs(double time, TimeUnit unit) {
        int places = switch (unit) {
            case S -> 3;
            case MS -> 0;
            case US -> -3;
        };
        return Double.isNaN(time)
                ? time
                : BigDecimal.valueOf(time).movePointRight(places).doubleValue();
    }
}
