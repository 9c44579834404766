package org.relaxmap.engine.tissue;

import java.util.stream.Stream;
import org.relaxmap.mri.Named;
import org.relaxmap.mri.TissueSummary;

/** The classes of an adult brain, by T1 over that of white matter, which hardly depends on the field strength. */
public enum TissueClass implements Named {
    WHITE_MATTER,
    GREY_MATTER,
    FLUID;

    // Grey matter has about 1.6 and fluid 4.3. A voxel that is half of each of two classes lies on their border.
    private static final double WHITE_TO_GREY = 1.25;
    private static final double GREY_TO_FLUID = 2.4;

    /** Its number in a segmentation, as BIDS has it. */
    public int label() {
        return switch (this) {
            case GREY_MATTER -> 1;
            case WHITE_MATTER -> 2;
            case FLUID -> 3;
        };
    }

    public static TissueClass of(TissueSummary summary) {
        return Stream.of(values())
                .filter(kind -> kind.id().equals(summary.name()))
                .findAny()
                .orElseThrow();
    }

    static TissueClass of(double t1OverWhite) {
        return t1OverWhite < WHITE_TO_GREY ? WHITE_MATTER : t1OverWhite < GREY_TO_FLUID ? GREY_MATTER : FLUID;
    }

    /** Whether a voxel of this class holds little of another, judged by its own ratio and that of its surroundings. */
    boolean isPure(double t1OverWhite, double aroundOverWhite) {
        return switch (this) {
            case WHITE_MATTER -> t1OverWhite > 0.8 && aroundOverWhite < 1.06;
            case GREY_MATTER -> t1OverWhite > 1.35 && t1OverWhite < 1.9 && aroundOverWhite < 1.8;
            case FLUID -> t1OverWhite > 3;
        };
    }
}
