package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.CENTER_SAMPLE;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.CONTRAST;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.DISCARD_PRE;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.KSPACE_ENCODE_STEP_1;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.NUMBER_OF_SAMPLES;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.raw.kspace.FileKSpace;

class LimitsTest extends ReaderCase {
    @Test
    void emptyMissingAndTruncatedFilesAreRefused() throws IOException {
        reading(new byte[0]).isRefused("empty");
        Reading.of(folder.resolve("none.h5")).isRefused("none.h5", "no such file");
        Reading.of(folder).isRefused("not a regular file");
        for (byte[] whole : List.of(
                clean().stream(), Files.readAllBytes(reading(clean()).files().getFirst()))) {
            for (int length : new int[] {40, whole.length / 2, whole.length - 1}) {
                reading(Arrays.copyOf(whole, length)).isRefused("truncated");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(floats = {Float.NaN, Float.NEGATIVE_INFINITY})
    void nonFiniteSamplesAreRefusedWhenTheyAreRead(float value) {
        Draft draft = clean().withNoise(1).each(line -> line.samples[7] = value);
        reading(draft).isRefused("non-finite", "contrast 1").open().close();
        Draft noisy = clean().withNoise(1);
        noisy.noise.getLast().samples[3] = value;
        reading(noisy).isRefused("non-finite", "noise record");
    }

    @Test
    void samplesWhoseSquaresOverflowAreStillFinite() {
        float[] samples = new float[40];
        Arrays.fill(samples, Float.MAX_VALUE);
        samples[39] = Float.NaN;
        assertThat(FileKSpace.allFinite(samples, 39)).isTrue();
        assertThat(FileKSpace.allFinite(samples, 40)).isFalse();
    }

    private Reading withOneLine(Consumer<Line> change) {
        Draft draft = clean();
        change.accept(draft.lines.get(50));
        return reading(draft);
    }

    @Test
    void sizesThatContradictEachOtherAreRefused() {
        withOneLine(line -> line.set(NUMBER_OF_SAMPLES, 15)).isRefused("contradict", "15 samples");
        withOneLine(line -> line.channels(0, 1, 2, 2)).isRefused("contradict", "channels");

        withOneLine(line -> line.set(KSPACE_ENCODE_STEP_1, 12)).isRefused("contradict", "0 to 12");
        withOneLine(line -> line.set(CENTER_SAMPLE, 40)).isRefused("contradict", "center_sample");
        withOneLine(line -> line.set(DISCARD_PRE, 16)).isRefused("discards more");
        reading(clean().replace("<x>16<", "<x>11<")).isRefused("contradict", "16 samples");
        reading(clean().replace("<x>16<", "<x>64<")).isRefused("contradict", "16 samples");
        reading(clean().replace("<y>12<", "<y>1024<")).isRefused("contradict", "1,024 lines");
        reading(clean().replace("<z>4<", "<z>1<")).isRefused("contradict", "step_2");
        reading(clean().replace("<y>12<", "<y>-12<")).isRefused("whole number");
    }

    @Test
    void compressedSamplesAndRecordsWithoutSamplesAreRefused() {
        withOneLine(line -> line.flag(53)).isRefused("compressed");
        Draft hollow = clean().onlyFlip(1, 10).each(line -> line.fill(3, 0, (_, _, _) -> 0));
        reading(hollow).isRefused("no samples");
        reading(clean().onlyFlip(0, 5), hollow).isRefused("scan1.h5", "no samples");
    }

    @Test
    void aScanPastALimitIsRefused() {
        reading(clean().replace("<x>16<", "<x>4097<")).isRefused("limit of 4,096");
        reading(clean().replace("<y>12<", "<y>99999999999<")).isRefused("limit of 2,048");
        reading(clean().content("reconSpace", Draft.space(16, 12, 1025, 32, 36, 16)))
                .isRefused("limit of 1,024");
        reading(clean().content("encodedSpace", Draft.space(1024, 1024, 1024, 32, 36, 16)))
                .isRefused("voxels");
        withOneLine(line -> line.channels(new int[257])).isRefused("257 coils", "limit of 256");
        Draft many = clean();
        IntStream.range(0, 129).forEach(i -> many.lines.get(i).set(CONTRAST, i));
        reading(many).isRefused("contrasts", "limit of 128");
        new Reading(Collections.nCopies(65, folder), "").isRefused("65 files");
    }

    @Test
    void aHeaderPastALimitIsRefused() {
        reading(clean().append("encoding", " ".repeat(4 << 20))).isRefused("bytes of header");
        reading(clean().append("encoding", "<a/>".repeat(20_000))).isRefused("XML elements");
        reading(clean().append("encoding", "<a>".repeat(40) + "</a>".repeat(40)))
                .isRefused("XML nesting");
        reading(Draft.message(3, 4).putInt(-1).array()).isRefused("bytes of header");
    }
}
