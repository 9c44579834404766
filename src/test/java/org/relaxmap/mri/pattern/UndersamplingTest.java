package org.relaxmap.mri.pattern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.simulation.Scenario.PAPER_PROTOCOL;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Sampling;

class UndersamplingTest {
    private static final int NY = 232;
    private static final int NZ = 96;

    private static List<Sampling> paper(Density pattern, Scheme scheme, double rate, long seed) {
        return new Undersampling(pattern, scheme, rate, null, seed).samplings(NY, NZ, PAPER_PROTOCOL);
    }

    private static double radius(int line, int ny, int nz) {
        int ky = line / nz - ny / 2;
        int kz = line % nz - nz / 2;
        return Math.hypot(2.0 * ky / ny, 2.0 * kz / nz);
    }

    private static double covered(List<Sampling> samplings) {
        return (double) samplings.stream()
                        .flatMapToInt(s -> Arrays.stream(s.lines()))
                        .distinct()
                        .count()
                / (NY * NZ);
    }

    @Property(tries = 60, seed = "1")
    void anyPatternHasItsExactCountInsideTheEllipseWithAFullCentre(
            @ForAll Density pattern,
            @ForAll Scheme scheme,
            @ForAll @IntRange(min = 24, max = 70) int ny,
            @ForAll @IntRange(min = 1, max = 40) int nz,
            @ForAll @IntRange(min = 20, max = 65) int percent,
            @ForAll int seed) {
        for (Sampling sampling :
                new Undersampling(pattern, scheme, percent / 100.0, 4, seed).samplings(ny, nz, PAPER_PROTOCOL)) {
            assertThat((double) sampling.count()).isCloseTo(percent * ny * nz / 100.0, within(0.5001));
            for (int line = 0; line < ny * nz; line++) {
                int ky = line / nz;
                int kz = line % nz;
                if (ky - ny / 2 >= -2 && ky - ny / 2 < 2 && kz - nz / 2 >= -2 && kz - nz / 2 < 2) {
                    assertThat(sampling.has(ky, kz)).isTrue();
                } else if (sampling.has(ky, kz)) {
                    assertThat(radius(line, ny, nz)).isLessThan(1 + 1e-9);
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "U1, 0 1 2 3 4 5 6 7 8 9 10 11",
        "U2, 0 0 0 0 4 4 4 4 8 8 8 8",
        "U3, 0 1 2 3 0 1 2 3 0 1 2 3",
        "U4, 0 0 0 0 0 0 0 0 0 0 0 0"
    })
    void theSchemeDecidesWhichContrastsShareAPattern(Scheme scheme, String firstWithSamePattern) {
        for (Density pattern : Density.values()) {
            List<Sampling> samplings = paper(pattern, scheme, 0.1, 1);
            assertThat(samplings.stream().map(s -> "" + samplings.indexOf(s)))
                    .containsExactly(firstWithSamePattern.split(" "));
        }
    }

    @ParameterizedTest
    @EnumSource
    void theSeedDecidesTheLines(Density pattern) {
        assertThat(paper(pattern, Scheme.U2, 0.15, 7))
                .isEqualTo(paper(pattern, Scheme.U2, 0.15, 7))
                .doesNotContainAnyElementsOf(paper(pattern, Scheme.U2, 0.15, 8));
    }

    @ParameterizedTest
    @CsvSource({
        "VARIABLE, U1, 12",
        "VARIABLE, U2, 3",
        "VARIABLE, U3, 4",
        "POISSON_DISK, U1, 12",
        "POISSON_DISK, U2, 3",
        "POISSON_DISK, U3, 4"
    })
    void complementaryPatternsCoverMoreThanIndependentDraws(Density pattern, Scheme scheme, int count) {
        List<Sampling> independent = IntStream.rangeClosed(1, count)
                .mapToObj(seed -> paper(pattern, Scheme.U4, 0.15, seed).getFirst())
                .toList();
        assertThat(covered(paper(pattern, scheme, 0.15, 1))).isGreaterThan(1.1 * covered(independent));
    }

    @Test
    void everyPoissonDiskPatternKeepsItsLinesApart() {
        for (Sampling sampling : paper(Density.POISSON_DISK, Scheme.U1, 0.15, 1)) {
            assertThat(Arrays.stream(sampling.lines()).filter(line -> radius(line, NY, NZ) > 0.32))
                    .noneMatch(line -> {
                        int ky = line / NZ;
                        int kz = line % NZ;
                        return sampling.has(ky, kz + 1)
                                || sampling.has(ky + 1, kz - 1)
                                || sampling.has(ky + 1, kz)
                                || sampling.has(ky + 1, kz + 1);
                    });
        }
    }

    @Test
    void variableDensityThinsOutwardsAndPoissonDiskDoesNot() {
        // The two rings have the same area.
        double[] ratios = Arrays.stream(Density.values())
                .mapToDouble(pattern -> {
                    double[] radii = Arrays.stream(
                                    paper(pattern, Scheme.U1, 0.15, 1).getLast().lines())
                            .mapToDouble(line -> radius(line, NY, NZ))
                            .toArray();
                    return (double) Arrays.stream(radii)
                                    .filter(r -> r * r > 0.1 && r * r < 0.3)
                                    .count()
                            / Arrays.stream(radii)
                                    .filter(r -> r * r > 0.7 && r * r < 0.9)
                                    .count();
                })
                .toArray();
        assertThat(ratios[0]).isBetween(4.5, 7.5);
        assertThat(ratios[1]).isBetween(0.9, 1.1);
    }

    @Test
    void theUsualCentreIs24UnlessItWouldTakeOverHalfTheLines() {
        var recipe = new Undersampling(Density.VARIABLE, Scheme.U1, 0.1, null, 1);
        assertThat(recipe.centreOn(NY, NZ)).isEqualTo(24);
        assertThat(recipe.centreOn(116, 48)).isEqualTo(16);
        assertThat(recipe.centreOn(256, 1)).isEqualTo(12);
        assertThat(recipe.centreOn(32, 24)).isEqualTo(8);
    }

    @Test
    void aRateThatCannotBeMetIsRefusedWithOneThatCan() {
        assertThatThrownBy(() ->
                        new Undersampling(Density.VARIABLE, Scheme.U1, 0.02, 24, 1).samplings(NY, NZ, PAPER_PROTOCOL))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Raise the rate to 0.026");
        assertThatThrownBy(() -> paper(Density.POISSON_DISK, Scheme.U1, 0.9, 1))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("Lower the rate to 0.784");
        assertThat(paper(Density.POISSON_DISK, Scheme.U2, 0.784, 1).getLast().rate())
                .isCloseTo(0.784, within(1e-4));
        assertThatThrownBy(() -> paper(Density.VARIABLE, Scheme.U1, Double.NaN, 1))
                .isInstanceOf(BadInputException.class);
    }
}
