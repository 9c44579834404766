package org.relaxmap.engine.tissue;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.RealBrainBlock;
import org.relaxmap.engine.Reconstruction;
import org.relaxmap.engine.Settings;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Quantiles;
import org.relaxmap.numerics.Shape;

/** The tissue steps on a block of real maps, whose proton density carries a real receive field. */
class RealTissueIT {
    private static final int MARGIN = 6;

    private static RealBrainBlock block;
    private static Reconstruction result;
    private static MapSet fitted;
    private static Brain brain;

    @BeforeAll
    static void reconstruct(@TempDir Path folder) {
        block = new RealBrainBlock(folder, MARGIN);
        result = block.reconstruct(Settings.of(Method.JOINT).withKeepPhase(true));
        fitted = withoutAir(result.maps());
        brain = takenForABrain(fitted);
    }

    /** In a brain, tissue would go on beyond the block. */
    private static MapSet withoutAir(Map<MapKind, Volume> maps) {
        return MapSet.of(maps.keySet().stream().collect(toMap(kind -> kind, kind -> withoutAir(maps.get(kind)))));
    }

    private static Volume withoutAir(Volume padded) {
        Geometry grid = padded.geometry();
        var shape = new Shape(
                grid.shape().nx(), grid.shape().ny() - 2 * MARGIN, grid.shape().nz() - 2 * MARGIN);
        Volume inner = Volume.zeros(new Geometry(
                shape, grid.positionMm(0, MARGIN, MARGIN), grid.stepXMm(), grid.stepYMm(), grid.stepZMm()));
        for (int z = 0; z < shape.nz(); z++) {
            for (int y = 0; y < shape.ny(); y++) {
                System.arraycopy(
                        padded.values(),
                        grid.shape().index(0, y + MARGIN, z + MARGIN),
                        inner.values(),
                        shape.index(0, y, z),
                        shape.nx());
            }
        }
        return inner;
    }

    /** The block is too small to be recognised, so this runs the steps without the tests of likeness. */
    private static Brain takenForABrain(MapSet maps) {
        BrainFinder finder = maps.finder(true);
        VoxelMaps voxels = VoxelMaps.of(maps.maps(), new BitSet());
        var cells = new Cells(finder.compute(), finder.box(), finder.voxelMm());
        CellMaps onCells = CellMaps.of(cells, voxels);
        BrainOutline outline = BrainOutline.of(onCells);
        float[] whiteR1 = WhiteMatterLevel.of(onCells, outline, true);
        return (Brain) finder.measure(voxels, onCells, outline, whiteR1, cells.of(i -> whiteR1[i] / onCells.r1()[i]));
    }

    @Test
    void aJobGivesSoSmallABlockANoteAndNoneOfTheMaps() {
        assertThat(result.maps()).doesNotContainKeys(MapKind.PD_PERCENT, MapKind.RECEIVE_FIELD, MapKind.BRAIN_MASK);
        assertThat(result.tissues()).isEmpty();
        assertThat(result.findings())
                .filteredOn(finding -> finding.id().equals("no-brain"))
                .singleElement()
                .matches(note -> note.detail().contains("33 mm thick") && !note.warns());
    }

    @Test
    void theMaskHoldsTheTissue() {
        float[] mask = brain.maps(null).get(MapKind.BRAIN_MASK);

        double held = IntStream.range(0, mask.length)
                .mapToDouble(i -> mask[i])
                .average()
                .orElseThrow();

        System.out.println("Share of the real block in the mask: " + held);
        assertThat(held).isGreaterThan(0.99);
    }

    @Test
    void theMediansAreThoseOfTheSameVoxelsAndOfAHuman() {
        MapSet truth = withoutAir(block.truth());
        for (TissueClass kind : List.of(TissueClass.WHITE_MATTER, TissueClass.GREY_MATTER)) {
            for (MapKind map : List.of(MapKind.T1, MapKind.R2STAR)) {
                double found = brain.segmentation().median(kind, fitted.get(map));
                double wanted = brain.segmentation().median(kind, truth.get(map));
                System.out.printf("Real %s, %s: %.3f for %.3f%n", kind.id(), map.label(), found, wanted);
                assertThat(found).isCloseTo(wanted, withinPercentage(2));
            }
        }
        assertThat(brain.finding(3.0, null)).isEmpty();
    }

    @Test
    void protonDensityLosesARealReceiveField() {
        Map<MapKind, float[]> maps = brain.maps(null);
        double before = spread(TissueClass.GREY_MATTER, fitted.get(MapKind.PD));
        double after = spread(TissueClass.GREY_MATTER, maps.get(MapKind.PD_PERCENT));
        double grey = brain.segmentation().median(TissueClass.GREY_MATTER, maps.get(MapKind.PD_PERCENT));

        System.out.printf("Real grey matter has %.1f %% of water, spread by %.3f, from %.3f%n", grey, after, before);
        assertThat(after).isLessThan(before / 3);
        assertThat(grey).isBetween(76.0, 86.0);
    }

    /** The interquartile range over the median. */
    private static double spread(TissueClass kind, float[] map) {
        var values = new Quantiles(brain.segmentation().reported(kind), i -> map[i]);
        return (values.at(75) - values.at(25)) / values.median();
    }

    @Test
    void twoEchoesGiveTheField() {
        float[] first = result.phases().get(0).values();
        float[] fourth = result.phases().get(3).values();

        double radiansPerMs = new Quantiles(
                        IntStream.range(0, first.length)
                                .filter(i -> block.mask().values()[i] > 0),
                        i -> Math.abs(
                                Math.IEEEremainder(fourth[i] - first[i], 2 * Math.PI) / 6.9 - block.radiansPerMs(i)))
                .median();

        double errorHz = 1e3 * radiansPerMs / (2 * Math.PI);
        System.out.println("Error of the field in the real block, in Hz: " + errorHz);
        assertThat(errorHz).isLessThan(2);
    }
}
