package org.relaxmap.engine.tissue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.engine.tissue.HeadImages.B1;
import static org.relaxmap.engine.tissue.HeadImages.BOX;
import static org.relaxmap.engine.tissue.HeadImages.COMPUTE;
import static org.relaxmap.engine.tissue.HeadImages.PROTOCOL;
import static org.relaxmap.engine.tissue.HeadImages.TRUE;
import static org.relaxmap.engine.tissue.HeadImages.brain;
import static org.relaxmap.engine.tissue.HeadImages.field;
import static org.relaxmap.engine.tissue.HeadImages.fitted;
import static org.relaxmap.engine.tissue.HeadImages.magnitudes;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.MapKind;
import org.relaxmap.numerics.RigidMove;

/** Voxels with no true value are in no map, mask or statistic. */
class LeftOutTest {
    private static final List<float[]> IMAGES = magnitudes(PROTOCOL, B1);

    private static Tissues measure(FittedMaps maps) {
        return Tissues.measure(COMPUTE, maps, null, 3.0, null);
    }

    private static boolean isZeroEverywhere(FittedMaps maps, int voxel) {
        return maps.mask()[voxel] == 0 && maps.values().values().stream().allMatch(map -> map[voxel] == 0);
    }

    @Test
    void aStillBrainWithinTheSlabLosesNothing() {
        FittedMaps maps = fitted(PROTOCOL, IMAGES, B1);

        assertThat(measure(maps).leftOutShare()).isLessThan(0.001);
        assertThat(maps.misplaced().cardinality()).isZero();
    }

    @Test
    void aFitThatEndsAtALimitIsLeftOutAndCounted() {
        IntPredicate spoilt = i -> i % 13 == 0;
        List<float[]> images = new ArrayList<>(IMAGES);
        for (int c : new int[] {2, 3}) {
            images.set(c, field(i -> IMAGES.get(c)[i] * (spoilt.test(i) ? 0.1 : 1)));
        }
        FittedMaps maps = fitted(PROTOCOL, images, B1);

        Tissues tissues = measure(maps);

        assertThat(maps.values()).containsKey(MapKind.BRAIN_MASK);
        assertThat(brain().allMatch(i -> isZeroEverywhere(maps, i) == spoilt.test(i)))
                .isTrue();
        assertThat(tissues.leftOutShare()).isCloseTo(1 / 13.0, within(0.005));
        assertThat(tissues.findings()).extracting(Finding::id).containsExactly("voxels-left-out");
        assertThat(tissues.summaries().getLast().maps().get(MapKind.T1).upper()).isLessThan(5);
    }

    @ParameterizedTest
    @CsvSource({"true, 0.4, 0.7", "false, 0.8, 0.97"})
    void aSlabsFlankIsLeftOutWhetherOrNotItsProfileIsKnown(boolean known, double lostBelow, double keptAbove) {
        float[] profile =
                field(i -> 1 / (1 + Math.exp((Math.abs(TRUE.positionMm(i).z()) - 48) / 3)));
        float[] angles = field(i -> B1[i] * profile[i]);
        FittedMaps maps = fitted(PROTOCOL, magnitudes(PROTOCOL, angles), known ? angles : B1);

        measure(maps);

        assertThat(brain().filter(i -> profile[i] < lostBelow)).isNotEmpty().allMatch(i -> isZeroEverywhere(maps, i));
        assertThat(brain().filter(i -> profile[i] > keptAbove).allMatch(i -> maps.mask()[i] > 0))
                .isTrue();
    }

    @Test
    void tissueThatAMoveTookOutOfTheSlabIsLeftOut() {
        double twoPartitionsMm = 2 * TRUE.grid().voxelSizeMm().z();
        FittedMaps maps = fitted(PROTOCOL, IMAGES, B1, RigidMove.NONE, RigidMove.of(0, 0, -twoPartitionsMm, 0, 0, 0));

        assertThat(maps.misplaced().stream().allMatch(i -> i % BOX.nz() < 2)).isTrue();
        assertThat(maps.misplaced().cardinality()).isEqualTo(2 * BOX.nx() * BOX.ny());
    }
}
