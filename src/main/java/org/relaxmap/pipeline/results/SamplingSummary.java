package org.relaxmap.pipeline.results;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;

/**
 * How a scan samples k-space, in a few words.
 *
 * @param pattern {@code full}, {@code contiguous} (no gaps, but not to the edges), {@code regular} or {@code irregular}
 * @param scheme U1 to U4: whether patterns differ across flip angles and echoes, flip angles, echoes, or neither
 * @param centre the size in y and z of the centre that the first contrast samples fully
 */
public record SamplingSummary(
        double rate, String pattern, String scheme, boolean separateCalibration, List<Integer> centre) {
    private static final int MAX_PERIOD = 8;

    static SamplingSummary of(List<Sampling> samplings, Protocol protocol, boolean separateCalibration) {
        Sampling first = samplings.getFirst();
        int width = 0;
        int depth = 0;
        for (boolean grew = true; grew; ) {
            int before = width + depth;
            width += isFull(first, width + 1, Math.max(1, depth)) ? 1 : 0;
            depth += isFull(first, Math.max(1, width), depth + 1) ? 1 : 0;
            grew = width + depth > before;
        }
        double rate = samplings.stream().mapToDouble(Sampling::rate).average().orElseThrow();
        return new SamplingSummary(
                rate,
                pattern(first, width, depth),
                scheme(samplings, protocol),
                separateCalibration,
                List.of(width, depth));
    }

    /** Whether the rim of a centred block is sampled. */
    private static boolean isFull(Sampling sampling, int width, int depth) {
        int y = sampling.ny() / 2 - width / 2;
        int z = sampling.nz() / 2 - depth / 2;
        return IntStream.range(y, y + width).allMatch(ky -> sampling.has(ky, z) && sampling.has(ky, z + depth - 1))
                && IntStream.range(z, z + depth).allMatch(kz -> sampling.has(y, kz) && sampling.has(y + width - 1, kz));
    }

    private static String pattern(Sampling sampling, int width, int depth) {
        if (sampling.rate() == 1) {
            return "full";
        }
        int nz = sampling.nz();
        int[] outer = Arrays.stream(sampling.lines())
                .filter(line ->
                        Math.abs(line / nz - sampling.ny() / 2) > width / 2 || Math.abs(line % nz - nz / 2) > depth / 2)
                .toArray();
        int alongY = period(sampling, outer, 1, 0);
        int alongZ = nz == 1 ? 1 : period(sampling, outer, 0, 1);
        return switch (alongY * alongZ) {
            case 0 -> "irregular";
            case 1 -> "contiguous";
            default -> "regular";
        };
    }

    /** The shortest step towards the centre that takes nearly every line to another, or zero. */
    private static int period(Sampling sampling, int[] lines, int stepY, int stepZ) {
        int nz = sampling.nz();
        for (int period = 1; period <= MAX_PERIOD; period++) {
            int found = 0;
            for (int line : lines) {
                int ky = line / nz;
                int kz = line % nz;
                int y = ky + (ky < sampling.ny() / 2 ? period : -period) * stepY;
                int z = kz + (kz < nz / 2 ? period : -period) * stepZ;
                found += sampling.has(y, z) ? 1 : 0;
            }
            if (found >= 0.97 * lines.length) {
                return period;
            }
        }
        return 0;
    }

    private static String scheme(List<Sampling> samplings, Protocol protocol) {
        boolean acrossFlips = false;
        boolean acrossEchoes = false;
        int start = 0;
        for (var excitation : protocol.excitations()) {
            List<Sampling> echoes =
                    samplings.subList(start, start + excitation.echoTimesMs().size());
            acrossEchoes |= echoes.stream().distinct().count() > 1;
            acrossFlips |= !echoes.getFirst().equals(samplings.getFirst());
            start += echoes.size();
        }
        if (acrossFlips) {
            return acrossEchoes ? "U1" : "U2";
        }
        return acrossEchoes ? "U3" : "U4";
    }
}
