package org.relaxmap.formats.pulseq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Schedule;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;

/** Random scans on random scanners, at their shortest times and at easy ones. */
class GradientEchoTest {
    @TempDir
    private Path folder;

    private record Design(
            Undersampling recipe, int nx, int ny, int nz, Vec3 fovMm, Hardware hardware, List<Double> flips) {
        static Design drawn(int seed) {
            var random = new Random(31L * seed);
            return new Design(
                    new Undersampling(Density.VARIABLE, Scheme.valueOf("U" + (1 + seed % 4)), 0.7, 8, seed),
                    2 * random.nextInt(8, 40),
                    random.nextInt(13, 18),
                    seed % 3 == 0 ? 1 : random.nextInt(10, 13),
                    new Vec3(
                            random.nextInt(70, 256),
                            random.nextInt(60, 232),
                            seed % 3 == 0 ? 4 : random.nextInt(40, 144)),
                    new Hardware(random.nextInt(15, 60), random.nextInt(60, 200)),
                    List.of(random.nextInt(20, 80) / 10.0, (double) random.nextInt(10, 50)));
        }

        Schedule schedule(List<Double> timesMs) {
            return new Schedule(
                    recipe, ny, nz, Protocol.of(flips, timesMs.getLast(), timesMs.subList(0, timesMs.size() - 1)));
        }

        /** @param timesMs the echo times, and then TR */
        GradientEcho sequence(List<Double> timesMs) {
            return new GradientEcho(schedule(timesMs), nx, fovMm, hardware);
        }

        List<Double> shortestMs() {
            try {
                throw new AssertionError(sequence(List.of(0.1, 0.2, 0.3, 0.4)).description());
            } catch (BadInputException refusal) {
                Matcher times =
                        Pattern.compile("--echo-times (\\S+) --tr (\\S+)").matcher(refusal.getMessage());
                assertThat(times.find()).isTrue();
                return Stream.of((times.group(1) + "," + times.group(2)).split(","))
                        .map(Double::valueOf)
                        .toList();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void theShortestTimesCanBePlayedAndNoShorterOnes(int seed) throws IOException {
        Design design = Design.drawn(seed);
        List<Double> shortestMs = design.shortestMs();

        playsWhatWasAsked(design, shortestMs);
        for (int i = 0; i < shortestMs.size(); i++) {
            List<Double> shorterMs = new ArrayList<>(shortestMs);
            shorterMs.set(i, shorterMs.get(i) - 0.01);
            assertThatThrownBy(() -> design.sequence(shorterMs)).hasMessageContaining("too short");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {6, 7, 8, 9})
    void easyTimesArePlayedWithOnePolarity(int seed) throws IOException {
        Design design = Design.drawn(seed);
        List<Double> timesMs = List.of(9.37, 18.0, 27.51, 80.0);

        playsWhatWasAsked(design, timesMs);
        assertThat(design.sequence(timesMs).text()).doesNotContain("1 REV");
    }

    private void playsWhatWasAsked(Design design, List<Double> timesMs) throws IOException {
        GradientEcho sequence = design.sequence(timesMs);
        Path file = Files.writeString(folder.resolve("vfa.seq"), sequence.text());
        Set<Object> seen = new HashSet<>();
        List<Block> blocks = new ArrayList<>();
        new SequenceFile(file, () -> {}).play(blocks::add);

        // Most blocks differ only in their phases and labels.
        blocks.stream()
                .filter(block -> seen.add(List.of(
                        block.x(),
                        block.y(),
                        block.z(),
                        block.durationUs(),
                        block.adc() == null,
                        block.rf() == null ? 0 : block.rf().peakHz())))
                .forEach(block -> keepsTheLimits(block, design.hardware));
        assertThat(blocks.stream().mapToDouble(Block::durationUs).sum() / 1e6)
                .isCloseTo(sequence.seconds(), within(1e-6));
        long pulses = blocks.stream().filter(block -> block.rf() != null).count();
        long dummiesEach = (pulses - design.schedule(timesMs).shots().size()) / 2;
        assertThat((double) dummiesEach * timesMs.getLast()).isBetween(2000.0, 2000 + timesMs.getLast());
        try (OpenScan open = new Interpreter(file).open(ReadOptions.NONE, file)) {
            assertThat(open.findings()).isEmpty();
            assertThat(open.scan().protocol())
                    .isEqualTo(design.schedule(timesMs).protocol());
            assertThat(open.scan().slabs().getFirst().kspace().samplings())
                    .isEqualTo(design.schedule(timesMs).samplings());
            assertThat(open.scan().slabs().getFirst().kspace().shape().nx()).isEqualTo(2 * design.nx);
            assertThat(open.scan().geometry().shape().nx()).isEqualTo(design.nx);
            assertThat(open.scan().noise()).isNotNull();
            assertThat(open.spoiling().orElseThrow().incrementDeg()).isEqualTo(146);
            assertThat(open.spoiling().orElseThrow().twistRadPerMm()).isGreaterThan(12.5);
            PulseqTest.showsThePoint(open, 1);
        }
    }

    private static void keepsTheLimits(Block block, Hardware hardware) {
        List<Trapezoid> lobes = List.of(block.x(), block.y(), block.z());
        double squaredGradient = 0;
        double squaredSlew = 0;
        for (Trapezoid lobe : lobes) {
            assertThat(IntStream.of(lobe.delayUs(), lobe.riseUs(), lobe.flatUs(), lobe.fallUs()))
                    .allMatch(us -> us % 10 == 0);
            assertThat((double) lobe.endUs()).isLessThan(block.durationUs() + 1e-3);
            double mtPerM = lobe.hzPerM() / 42_576;
            squaredGradient += mtPerM * mtPerM;
            squaredSlew += Math.pow(1e3 * mtPerM / Math.max(1e-9, Math.min(lobe.riseUs(), lobe.fallUs())), 2);
        }
        assertThat(Math.sqrt(squaredGradient)).isLessThanOrEqualTo(hardware.maxGradientMtPerM());
        assertThat(Math.sqrt(squaredSlew)).isLessThanOrEqualTo(hardware.maxSlewTPerMPerS());
        if (block.rf() != null) {
            assertThat(block.rf().peakHz() / 42.576).isLessThanOrEqualTo(15);
            assertThat(block.rf().delayUs()).isGreaterThanOrEqualTo(100);
            assertThat(block.rf().delayUs() + block.rf().shape().durationUs() + 30)
                    .isLessThan(block.durationUs() + 1e-3);
        }
        if (block.adc() != null) {
            assertThat(block.adc().dwellNs() % 100
                            + block.adc().samples() % 4
                            + block.adc().delayUs() % 10)
                    .isZero();
            assertThat(block.adc().delayUs()).isGreaterThanOrEqualTo(10);
            assertThat(block.adc().sampleUs(block.adc().samples() - 0.5) + 10).isLessThan(block.durationUs() + 1e-3);
        }
    }
}
