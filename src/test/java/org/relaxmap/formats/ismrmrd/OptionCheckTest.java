package org.relaxmap.formats.ismrmrd;

import static org.relaxmap.mri.Verdict.DOUBTFUL;
import static org.relaxmap.mri.Verdict.GOOD;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.numerics.Shape;

/** An option wins over a sound header, but not in silence. */
class OptionCheckTest extends ReaderCase {
    @Test
    void anglesAgainstTheOrderOfTheFilesAreDoubted() {
        Draft[] runs = perFlip();
        Reading reading = reading(runs[1], runs[2], runs[0]);
        reading.with("'flipAnglesDeg': [5, 10, 20]")
                .finds("option-against-header", DOUBTFUL, "10, 20, 5", "another order");
        reading.with("'flipAnglesDeg': [5.3, 10.6, 21.2]").finds("option-against-header", DOUBTFUL, "another order");
        reading.with("'flipAnglesDeg': [10, 20, 5]").givesTheCleanScan().isSound();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            flipAnglesDeg    | [20, 10, 5]
            echoTimesMs      | [15, 7]
            echoTimesMs      | [7, 15, 15, 7, 7, 15]
            repetitionTimeMs | [40, 36, 30]
            kspaceCentre     | [4, 6]
            """)
    void anyListInAnotherOrderIsDoubted(String option, String values) {
        Draft draft = new Draft(Toy.scan(new Shape(16, 12, 8), 3, Toy.PROTOCOL));
        reading(draft.list("TR", 30, 36, 40))
                .with("'" + option + "': " + values)
                .finds("option-against-header", DOUBTFUL, option, "another order");
    }

    @Test
    void oneFactorOnAllAnglesIsOnlyWarnedOf() {
        reading(clean()).with("'flipAnglesDeg': [6, 12, 24]").finds("option-overrides-header", GOOD, "5, 10, 20");
    }

    @Test
    void anAngleThatOneFileLacksIsGivenAlone() {
        Draft[] runs = perFlip();
        reading(runs[2], runs[1].list("flipAngle_deg", 0), runs[0])
                .isRefused("scan1.h5", "no flip angle", "for the files that lack it")
                .with("'flipAnglesDeg': 10")
                .givesTheCleanScan()
                .isSound()
                .with("'flipAnglesDeg': [10, 20]")
                .isRefused("2 values", "3 flip angles");
    }

    @Test
    void anAngleAgainstAnotherFilesHeaderIsDoubted() {
        Draft[] runs = perFlip();
        reading(runs)
                .with("'flipAnglesDeg': [5, 10, 24]")
                .finds("option-against-header", DOUBTFUL, "5, 10, 24", "5, 10, 20");
        reading(runs[0].list("flipAngle_deg", 0), runs[2])
                .with("'flipAnglesDeg': [5, 24]")
                .finds("option-against-header", DOUBTFUL, "none, 20")
                .with("'flipAnglesDeg': [5, 20]")
                .isSound();
    }

    @Test
    void aHeaderThatRepeatsOneAngleHasNoOrder() {
        reading(clean().list("flipAngle_deg", 5, 5, 5))
                .with("'flipAnglesDeg': [5, 10, 20]")
                .givesTheCleanScan()
                .isSound();
    }

    @Test
    void aUnitThatSpoilsSoundTimesIsDoubted() {
        reading(clean().list("TR", 18).list("TE", 3, 7))
                .with("'timeUnit': 's'")
                .finds("option-against-header", DOUBTFUL, "timeUnit");
    }
}
