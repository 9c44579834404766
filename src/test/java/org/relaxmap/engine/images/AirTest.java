package org.relaxmap.engine.images;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;

class AirTest {
    private static final Shape BOX = new Shape(32, 32, 24);
    private static final Protocol PROTOCOL = Protocol.of(List.of(6.0, 21.0), 36, List.of(7.0, 15.0, 23.0));

    /** Too many channels would take too high a floor from the late echoes, and raise R2*. */
    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void specksOfTissueInTheAirAreNotCountedAsChannels(int channels) {
        var random = new Random(1);
        List<float[]> magnitudes = PROTOCOL.contrasts().stream()
                .map(contrast -> image(20 * Math.exp(-0.02 * contrast.echoTimeMs()), channels, random))
                .toList();
        Geometry grid = Scenario.of(BOX, 1).geometry();
        var scan = new ImageScan(PROTOCOL, grid, false, Collections.nCopies(magnitudes.size(), grid), List.of());

        Air air = Air.of(new GivenImages(scan, magnitudes, List.of())).orElseThrow();

        assertThat(air.channels()).isCloseTo(channels, withinPercentage(15));
    }

    /** A third of the box is tissue, and so is one voxel in 701 of the rest. */
    private static float[] image(double tissue, int channels, Random random) {
        float[] image = new float[BOX.size()];
        for (int i = 0; i < image.length; i++) {
            double value = i % BOX.nz() < BOX.nz() / 3 || i % 701 == 0 ? tissue : 0;
            value += random.nextGaussian();
            for (int part = 1; part < 2 * channels; part++) {
                value = Math.hypot(value, random.nextGaussian());
            }
            image[i] = (float) value;
        }
        return image;
    }
}
