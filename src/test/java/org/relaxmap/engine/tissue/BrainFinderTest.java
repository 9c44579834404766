package org.relaxmap.engine.tissue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.relaxmap.engine.tissue.BrainSearch.NoBrain;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.TissueSummary;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Verdict;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

/** On the simulated head's true maps, with the receive field of eight coils and 3 % of noise. */
class BrainFinderTest {
    private static final Simulation HEAD = new Simulation(Scenario.of(new Shape(56, 52, 32), 8));
    private static final MapSet TRUE = MapSet.of(HEAD.truth());
    private static final float[] WATER = MapSet.values(HEAD.protonDensity());
    private static final MapSet FITTED = noisy(TRUE);
    private static final Brain BRAIN = (Brain) FITTED.search(true);

    record Stuff(double density, double t1Seconds, double r2starPerSecond) {}

    private static final Stuff AIR = new Stuff(0, 0, 0);
    private static final Stuff WHITE = new Stuff(0.7, 0.9, 21);
    private static final Stuff GREY = new Stuff(0.82, 1.45, 16);
    private static final Stuff MUSCLE = new Stuff(0.7, 1.4, 36);
    private static final Stuff FAT = new Stuff(0.85, 0.38, 45);

    private static MapSet noisy(MapSet maps) {
        var random = new Random(1);
        for (MapKind kind : List.copyOf(maps.maps().keySet())) {
            maps = times(maps, kind, _ -> 1 + 0.03 * random.nextGaussian());
        }
        return maps;
    }

    private static MapSet times(MapSet source, MapKind kind, IntToDoubleFunction factor) {
        float[] values = source.get(kind).clone();
        for (int i = 0; i < values.length; i++) {
            values[i] *= (float) factor.applyAsDouble(i);
        }
        Map<MapKind, float[]> maps = new EnumMap<>(source.maps());
        maps.put(kind, values);
        return new MapSet(source.grid(), maps);
    }

    private static List<TissueSummary> tissues(Brain brain, MapSet fitted, Double whiteMatterPercent) {
        Map<MapKind, float[]> maps = brain.maps(whiteMatterPercent);
        maps.putAll(fitted.maps());
        return brain.tissues(maps);
    }

    private static TissueFigures figures(MapSet fitted, Brain brain) {
        Map<MapKind, float[]> truth = new EnumMap<>(TRUE.maps());
        truth.put(MapKind.PD, WATER);
        return TissueFigures.of(fitted, brain, new MapSet(TRUE.grid(), truth), MapSet.values(HEAD.brain()), 69);
    }

    @Test
    void theMaskHoldsTheBrainAndProtonDensityLosesItsField() {
        TissueFigures figures = figures(FITTED, BRAIN);

        assertThat(figures.lost()).isLessThan(0.002);
        // This truth leaves out the fluid in and around the brain, which is a sixth of the mask.
        assertThat(figures.dice()).isGreaterThan(0.85);
        assertThat(figures.percentNrmse()).isLessThan(0.045);
        assertThat(figures.medians().values())
                .allSatisfy(ratios -> assertThat(ratios.values())
                        .allSatisfy(ratio -> assertThat(ratio).isBetween(0.98, 1.02)));
    }

    @Test
    void theReceiveFieldIsWhatWasDividedOut() {
        Map<MapKind, float[]> maps = BRAIN.maps(null);
        float[] density = FITTED.get(MapKind.PD);

        assertThat(IntStream.range(0, density.length).filter(i -> maps.get(MapKind.BRAIN_MASK)[i] > 0))
                .isNotEmpty()
                .allMatch(i -> Math.abs(
                                maps.get(MapKind.PD_PERCENT)[i] * maps.get(MapKind.RECEIVE_FIELD)[i] / 100 - density[i])
                        < 1e-5 * density[i]);
    }

    @Test
    void theTableHasEachTissuesValues() {
        List<TissueSummary> tissues = tissues(BRAIN, FITTED, null);

        assertThat(tissues).extracting(TissueSummary::name).containsExactly("white-matter", "grey-matter", "fluid");
        assertThat(tissues.get(0).maps().get(MapKind.PD_PERCENT).median()).isCloseTo(69, within(1e-3));
        assertThat(tissues.get(0).maps().get(MapKind.T1).median()).isCloseTo(0.88, withinPercentage(2));
        assertThat(tissues.get(1).maps().get(MapKind.T1).median()).isCloseTo(1.4, withinPercentage(6));
        assertThat(tissues.get(2).maps().get(MapKind.T1).lower()).isGreaterThan(2.5);
        double brainMl = IntStream.range(0, WATER.length)
                        .mapToDouble(i -> HEAD.brain().values()[i])
                        .sum()
                * Math.abs(TRUE.grid().signedVoxelVolumeMm3())
                / 1e3;
        assertThat(tissues.get(0).volumeMl() + tissues.get(1).volumeMl()).isCloseTo(brainMl, withinPercentage(8));
        assertThat(tissues(BRAIN, FITTED, 72.0)
                        .getFirst()
                        .maps()
                        .get(MapKind.PD_PERCENT)
                        .median())
                .isCloseTo(72, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({"6, 1.12", "16, 1.25"})
    void aLesionKeepsItsContrastThoughItsT1DoesNotShowIt(double radiusMm, double contrast) {
        int[] lesion = IntStream.range(0, WATER.length)
                .filter(i -> TRUE.positionMm(i).minus(new Vec3(28, 20, 20)).length() < radiusMm)
                .toArray();
        MapSet ill = times(FITTED, MapKind.PD, i -> Arrays.binarySearch(lesion, i) >= 0 ? contrast : 1);

        float[] after = ((Brain) ill.search(true)).maps(null).get(MapKind.PD_PERCENT);

        float[] before = BRAIN.maps(null).get(MapKind.PD_PERCENT);
        double seen = new Quantiles(IntStream.of(lesion), i -> after[i] / before[i]).median();
        assertThat(seen - 1).isCloseTo(contrast - 1, withinPercentage(15));
    }

    @Test
    void greyMatterKeepsAContrastThatIsNotTheUsualOne() {
        float[] t1 = TRUE.get(MapKind.T1);
        IntToDoubleFunction drier = i -> t1[i] > 0 ? 1 / (1 - 0.15 * (0.88 / Math.max(t1[i], 0.88) - 1)) : 1;
        MapSet other = times(FITTED, MapKind.PD, drier);

        float[] after = ((Brain) other.search(true)).maps(null).get(MapKind.PD_PERCENT);

        float[] before = BRAIN.maps(null).get(MapKind.PD_PERCENT);
        var kept = new Quantiles(
                BRAIN.segmentation().reported(TissueClass.GREY_MATTER),
                i -> after[i] / before[i] / drier.applyAsDouble(i));
        // With the usual slope in place of this brain's own, the field takes up nearly 3 %.
        assertThat(kept.median()).isCloseTo(1, within(0.015));
    }

    @Test
    void withoutAB1MapTheTissuesAreStillToldApart() {
        float[] b1 = MapSet.values(HEAD.b1());
        MapSet biased = times(times(FITTED, MapKind.T1, i -> b1[i] * b1[i]), MapKind.PD, i -> 1 / b1[i]);

        var brain = (Brain) biased.search(false);

        assertThat(figures(biased, brain).percentNrmse()).isLessThan(0.05);
        assertThat(tissues(brain, biased, null).getFirst().volumeMl())
                .isCloseTo(tissues(BRAIN, FITTED, null).getFirst().volumeMl(), withinPercentage(15));
        assertThat(brain.finding(3.0, null)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 1, 3,",
        "0.75, 0.7, 1.5,",
        "1.4, 1.8, 7,",
        "1.6, 1, ,",
        "1.6, 1, 3, flip angles",
        "3.5, 1, , flip angles",
        "0.6, 1, 3, flip angles",
        "1, 1.9, 3, echo times"
    })
    void valuesFarFromAnyHumansAreAFinding(double t1Factor, double r2starFactor, Double fieldT, String remedy) {
        MapSet scaled = times(times(FITTED, MapKind.T1, _ -> t1Factor), MapKind.R2STAR, _ -> r2starFactor);

        List<Finding> findings =
                ((Brain) scaled.search(true)).finding(fieldT, null).stream().toList();

        assertThat(Verdict.of(findings)).isEqualTo(remedy == null ? Verdict.GOOD : Verdict.DOUBTFUL);
        assertThat(findings).allMatch(finding -> finding.detail().contains(remedy));
    }

    @Test
    void aChildNeedNotHaveAnAdultsT1() {
        var slow = (Brain) times(FITTED, MapKind.T1, _ -> 1.8).search(true);
        var fast = (Brain) times(FITTED, MapKind.T1, _ -> 0.6).search(true);

        assertThat(slow.finding(3.0, 1.5)).isEmpty();
        assertThat(slow.finding(3.0, 40.0).orElseThrow().detail()).contains("MT pulse");
        assertThat(fast.finding(3.0, 1.5)).isPresent();
    }

    static Stream<Arguments> otherThings() {
        return Stream.of(
                thing("nothing", _ -> AIR, "has 0 mL"),
                thing("a small ball", at -> at.length() < 40 ? WHITE : AIR, "mL"),
                thing("a ball of gel", at -> at.length() < 70 ? WHITE : AIR, "no two tissues"),
                thing("vials in water", BrainFinderTest::vials, "not rounded"),
                thing("a shell", at -> at.length() < 55 ? WHITE : at.length() < 70 ? GREY : AIR, "not folded"),
                thing("a knee", BrainFinderTest::knee, "no two tissues"),
                thing("a newborn's brain", at -> folded(at, GREY, WHITE), "does not lie within"));
    }

    private static Arguments thing(String name, Function<Vec3, Stuff> stuff, String reason) {
        return Arguments.argumentSet(name, stuff, reason);
    }

    private static Stuff vials(Vec3 at) {
        boolean inVial = Math.hypot(Math.abs(at.x()) % 30 - 15, Math.abs(at.y()) % 30 - 15) < 6;
        return at.length() > 75 ? AIR : inVial ? new Stuff(1, 1.3 + at.x() / 100, 12) : new Stuff(1, 2.8, 3);
    }

    private static Stuff knee(Vec3 at) {
        double radius = Math.hypot(at.x(), at.y());
        boolean marrow = Math.hypot(at.x(), at.y() + 15) < 32 - Math.abs(at.z()) / 5 && Math.abs(at.z()) > 3;
        return radius > 68 ? AIR : radius > 58 || marrow ? FAT : MUSCLE;
    }

    private static Stuff folded(Vec3 at, Stuff inner, Stuff outer) {
        double border = 52 + 14 * Math.sin(at.x() / 4) * Math.sin(at.y() / 4);
        return at.length() < border ? inner : at.length() < 70 ? outer : AIR;
    }

    @ParameterizedTest
    @MethodSource("otherThings")
    void whatIsNoAdultBrainGetsANoteThatSaysWhy(Function<Vec3, Stuff> stuff, String reason) {
        Map<MapKind, float[]> maps = new EnumMap<>(MapKind.class);
        TRUE.maps().keySet().forEach(kind -> maps.put(kind, new float[WATER.length]));
        for (int i = 0; i < WATER.length; i++) {
            Stuff here = stuff.apply(TRUE.positionMm(i));
            maps.get(MapKind.PD)[i] = (float) here.density;
            maps.get(MapKind.T1)[i] = (float) here.t1Seconds;
            maps.get(MapKind.R2STAR)[i] = (float) here.r2starPerSecond;
        }

        Finding note = ((NoBrain) noisy(new MapSet(TRUE.grid(), maps)).search(true)).note();

        assertThat(noisy(new MapSet(TRUE.grid(), maps)).search(false)).isInstanceOf(NoBrain.class);
        assertThat(note.detail()).contains(reason);
        assertThat(note.warns()).isFalse();
    }

    @Test
    void aThinSlabOrAProtocolWithoutT1GetsANote() {
        Geometry grid = TRUE.grid();
        var thin = new Geometry(grid.shape(), Vec3.ZERO, grid.stepXMm(), grid.stepYMm(), new Vec3(0, 0, 1));

        assertThat(((NoBrain) new MapSet(thin, FITTED.maps()).search(true)).reason())
                .contains("only 32 mm thick");
        assertThat(((NoBrain) new MapSet(grid, Map.of(MapKind.R2STAR, FITTED.get(MapKind.R2STAR))).search(true))
                        .reason())
                .contains("both T1 and R2*");
    }
}
