package org.relaxmap.engine.coils;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OutlineTest {
    private static final int N = 60;
    private static final int LAST_BRIGHT = 30;

    /** The first three are the edge of a real phantom whose phase dims its blurred image. */
    @ParameterizedTest
    @CsvSource({
        "1, 0.975, 0.26, true",
        "2, 0.955, 0.10, true",
        "3, 0.932, 0.06, true",
        "3, 0.600, 0.20, true",
        "15, 0.870, 0.03, true",
        "3, 0.870, 0.03, false",
        "15, 0.800, 0.03, false"
    })
    void withFewLinesOnlyDarkAndUnlikelySpaceIsLeftOut(int distance, float value, float brightness, boolean kept) {
        float[][] values = new float[N][N];
        float[][] image = new float[N][N];
        for (int y = 10; y <= LAST_BRIGHT; y++) {
            Arrays.fill(values[y], 1);
            Arrays.fill(image[y], 1);
        }
        int y = LAST_BRIGHT + distance;
        values[y][N / 2] = value;
        image[y][N / 2] = brightness;
        Outline.Runs runs = new Outline(N, N, 6, 6).ofObject(values, image, Outline.Crop.TIGHT);
        assertThat(runs.end()[y] - runs.start()[y]).isEqualTo(kept ? 1 : 0);
    }
}
