package org.relaxmap.formats.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

class SectionTest {
    private static final Vec3 LEFT = new Vec3(10, 0, 0);
    private static final Vec3 BACK = new Vec3(0, 10, 0);
    private static final Vec3 UP = new Vec3(0, 0, 10);
    private static final Scale GREY = new Scale(ColourMap.GREY, 0, 255);

    private static Volume sampled(Geometry grid, ToDoubleFunction<Vec3> value) {
        Volume volume = Volume.zeros(grid);
        Shape shape = grid.shape();
        for (int z = 0; z < shape.nz(); z++) {
            for (int y = 0; y < shape.ny(); y++) {
                for (int x = 0; x < shape.nx(); x++) {
                    volume.values()[shape.index(x, y, z)] = (float) value.applyAsDouble(grid.positionMm(x, y, z));
                }
            }
        }
        return volume;
    }

    /** How the grey level changes over 40 mm to the right, and 40 mm down. */
    private static List<Integer> slopes(Section section, Volume volume) throws IOException {
        BufferedImage image = ImageIO.read(
                new ByteArrayInputStream(section.draw(volume, GREY, 1).png()));
        int start = image.getRGB(30, 30) & 0xFF;
        return List.of((image.getRGB(70, 30) & 0xFF) - start, (image.getRGB(30, 70) & 0xFF) - start).stream()
                .map(change -> Math.round(change / 10f) * 10)
                .toList();
    }

    @Test
    void showsRadiologicalOrientationHoweverTheVoxelsAreStored() throws IOException {
        for (Vec3[] axes :
                new Vec3[][] {{LEFT, BACK, UP}, {UP.times(-1), LEFT.times(-1), BACK}, {BACK.times(-1), UP, LEFT}}) {
            Geometry grid = Geometry.centredAt(new Shape(10, 11, 12), Vec3.ZERO, axes[0], axes[1], axes[2]);
            Volume ramp = sampled(grid, mm -> 128 + 0.25 * mm.x() + 0.5 * mm.y() + mm.z());
            List<Section> sections = Section.through(ramp);
            assertThat(slopes(sections.get(0), ramp))
                    .as("axial: to the left, to the back")
                    .containsExactly(10, 20);
            assertThat(slopes(sections.get(1), ramp))
                    .as("coronal: to the left, down")
                    .containsExactly(10, -40);
            assertThat(slopes(sections.get(2), ramp))
                    .as("sagittal: to the back, down")
                    .containsExactly(20, -40);
        }
    }

    @Test
    void aSingleSliceGivesOneSection() {
        Volume slice = sampled(new Geometry(new Shape(16, 12, 1), Vec3.ZERO, UP, BACK, LEFT), _ -> 1);
        assertThat(Section.through(slice)).singleElement().satisfies(section -> {
            assertThat(section.widthMm()).isEqualTo(120);
            assertThat(section.heightMm()).isEqualTo(160);
        });
    }

    @Test
    void theRangeFollowsTissueAndNotOutliers() {
        Volume t1 = sampled(new Geometry(new Shape(10, 10, 1), Vec3.ZERO, LEFT, BACK, UP), _ -> 1.2);
        Arrays.fill(t1.values(), 0, 20, 10);
        assertThat(Scale.of(MapKind.T1, t1).high()).isEqualTo(3);
        assertThat(Scale.of(MapKind.T1, Volume.zeros(t1.geometry())).high()).isPositive();
    }

    @Test
    void aMapWithAUnitHasOneScaleWhateverItHolds() {
        var grid = new Geometry(new Shape(10, 10, 1), Vec3.ZERO, LEFT, BACK, UP);
        Volume low = sampled(grid, _ -> 0.5);
        Volume high = sampled(grid, _ -> 40);
        for (MapKind kind : MapKind.values()) {
            assertThat(Scale.standard(kind, low, low).high()
                            == Scale.standard(kind, high, high).high())
                    .as(kind.label())
                    .isEqualTo(!kind.unit().equals("arbitrary"));
        }
    }

    @Test
    void colourMapsRunFromTheirFirstStopToTheirLast() {
        assertThat(ColourMap.VIRIDIS.at(-1)).isEqualTo(0x440154);
        assertThat(ColourMap.VIRIDIS.at(0.5)).isEqualTo(0x21918c);
        assertThat(ColourMap.VIRIDIS.at(2)).isEqualTo(0xfde725);
    }
}
