package org.relaxmap.mri.signal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;

/** The fit against the reference values of OSIPI's DCE-DSC-MRI code collection, within its tolerance on R1. */
class OsipiIT {
    private static final int FLIPS = 1;
    private static final int REPETITION_TIMES = 2;
    private static final int SIGNALS = 3;

    private static List<String[]> rows(String name) throws IOException {
        return Files.readAllLines(Path.of("../shared/data/vfa-osipi/t1_" + name + "_data.csv")).stream()
                .skip(1)
                .filter(line -> !line.isBlank())
                .map(line -> line.split(",", -1))
                .toList();
    }

    private static double[] numbers(String cell) {
        return Arrays.stream(cell.strip().split("\\s+"))
                .mapToDouble(Double::parseDouble)
                .toArray();
    }

    private static void assertFits(String[] row, double toMs, double b1, double r1) {
        double[] flips = numbers(row[FLIPS]);
        double[] times = numbers(row[REPETITION_TIMES]);
        var protocol = new Protocol(IntStream.range(0, flips.length)
                .mapToObj(i -> new Excitation(flips[i], times[i] * toMs, List.of(0.0)))
                .toList());
        Fitted fit = Fitted.of(protocol, numbers(row[SIGNALS]), b1);
        assertThat(fit.r1PerSecond()).as(row[0]).isCloseTo(r1, within(0.05 + 0.05 * r1));
    }

    @Test
    void brain() throws IOException {
        assertThat(rows("brain")).hasSize(76).allSatisfy(row -> assertFits(row, 1e3, 1, numbers(row[4])[0]));
    }

    @Test
    void prostateWithAndWithoutB1() throws IOException {
        assertThat(rows("prostate")).hasSize(50).allSatisfy(row -> {
            assertFits(row, 1, 1, 1e3 / numbers(row[7])[0]);
            assertFits(row, 1, numbers(row[4])[0] / 100, 1e3 / numbers(row[11])[0]);
        });
    }

    @Test
    void qibaReferenceObject() throws IOException {
        assertThat(rows("quiba")).hasSize(45).allSatisfy(row -> assertFits(row, 1e3, 1, 1e3 * numbers(row[4])[0]));
    }
}
