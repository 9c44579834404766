package org.relaxmap.engine.tissue;

import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;

/** The medians that a living human's white matter can have, by any usual method. The range is wide on purpose. */
record HumanRange(double least, double most) {
    // Where the field strength is not known, any of these will do.
    private static final double WEAKEST_T = 0.5;
    private static final double STRONGEST_T = 7;

    private static final double T1_FACTOR = 1.4;
    private static final double R2STAR_FACTOR = 1.7;

    /** Without a B1 map, T1 is off by the square of the transmit field. */
    private static final double T1_FACTOR_WITHOUT_B1 = 1.9;

    /** Before it has myelin, white matter relaxes about three times as slowly. The allowance fades until this age. */
    private static final double NEWBORN_FACTOR = 3;

    private static final double ADULT_YEARS = 18;

    static Optional<Finding> check(
            double t1Seconds,
            double r2starPerSecond,
            @Nullable Double fieldStrengthT,
            @Nullable Double ageYears,
            boolean b1Known) {
        double weakest = fieldStrengthT == null ? WEAKEST_T : fieldStrengthT;
        double strongest = fieldStrengthT == null ? STRONGEST_T : fieldStrengthT;
        double factor = b1Known ? T1_FACTOR : T1_FACTOR_WITHOUT_B1;
        double youth = ageYears == null ? 0 : Math.clamp(1 - ageYears / ADULT_YEARS, 0, 1);
        double slower = 1 + (NEWBORN_FACTOR - 1) * youth;
        var t1 = new HumanRange(usualT1(weakest) / factor, usualT1(strongest) * factor * slower);
        var r2star =
                new HumanRange(usualR2star(weakest) / R2STAR_FACTOR / slower, usualR2star(strongest) * R2STAR_FACTOR);
        if (t1.holds(t1Seconds) && r2star.holds(r2starPerSecond)) {
            return Optional.empty();
        }
        String detail = String.format(
                Locale.ROOT,
                "White matter has a T1 of %.2f s and an R2* of %.1f /s. A living brain's has %.2f to %.2f s and %.0f to"
                        + " %.0f /s at %s. Unless this brain is another kind, check %s.%s",
                t1Seconds,
                r2starPerSecond,
                t1.least,
                t1.most,
                r2star.least,
                r2star.most,
                fieldStrengthT == null
                        ? "any usual field strength"
                        : String.format(Locale.ROOT, "%.1f T", fieldStrengthT),
                t1.holds(t1Seconds)
                        ? "the echo times and the shim"
                        : "the flip angles and their order, the repetition time, the B1 map, each run's gain, and that no run had an MT pulse",
                ageYears == null
                        ? " A child's brain is allowed for if the header or the options give a birth date."
                        : "");
        return Optional.of(Finding.of(FindingKind.IMPLAUSIBLE_TISSUE, Severity.DOUBTFUL, detail)
                .with("whiteMatterT1Seconds", t1Seconds)
                .with("whiteMatterR2starPerSecond", r2starPerSecond));
    }

    /** 0.71 s at 1.5 T, 0.92 s at 3 T and 1.27 s at 7 T. */
    private static double usualT1(double fieldT) {
        return 0.92 * Math.pow(fieldT / 3, 0.38);
    }

    private static double usualR2star(double fieldT) {
        return 9 + 4 * fieldT;
    }

    private boolean holds(double value) {
        return value >= least && value <= most;
    }
}
