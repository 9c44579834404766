package org.relaxmap.engine.coils;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Slab;
import org.relaxmap.numerics.Energy;
import org.relaxmap.numerics.Shape;

/**
 * The fully sampled rectangle around the centre of ky-kz that calibrates the coils.
 *
 * @param sources the contrasts that cover it
 */
public record Centre(int firstKy, int firstKz, int height, int width, List<Source> sources) {
    /** Coil sensitivities are smooth, so more lines than this add time and no accuracy. */
    private static final int MAX_LINES = 24;

    private static final int MAX_LINES_2D = 48;
    private static final int MIN_LINES = 8;

    public record Source(KSpace kspace, int contrast) {
        Sampling sampling() {
            return kspace.samplings().get(contrast);
        }
    }

    /** Reads no samples. */
    public static Centre of(Slab slab) {
        List<Source> all = Stream.concat(Stream.of(slab.kspace()), Stream.ofNullable(slab.reference()))
                .flatMap(kspace -> IntStream.range(0, kspace.samplings().size()).mapToObj(c -> new Source(kspace, c)))
                .toList();
        Shape shape = slab.kspace().shape();
        int most = shape.nx() == 1 || shape.nz() == 1 ? MAX_LINES_2D : MAX_LINES;
        Centre best = all.stream()
                .map(source -> largestIn(source.sampling(), most))
                .max(Comparator.comparingInt(centre -> centre.height * centre.width))
                .orElseThrow();
        if (best.height < Math.min(MIN_LINES, shape.ny()) || best.width < Math.min(MIN_LINES, shape.nz() - 1)) {
            throw new BadInputException(
                    "The scan has no calibration centre: the largest fully sampled block around the centre of k-space"
                            + " is %d × %d lines, and the coils need at least %d along each phase-encoded axis."
                                    .formatted(best.height, best.width, MIN_LINES)
                            + " Acquire a fully sampled centre (24 lines wide is usual), or send the reference lines"
                            + " with the scan.");
        }
        List<Source> covering = all.stream()
                .filter(source -> covers(source.sampling(), best.firstKy, best.firstKz, best.height, best.width))
                .toList();
        return new Centre(best.firstKy, best.firstKz, best.height, best.width, covering);
    }

    /** Grows from the centre, one side after the other, for as long as the new edge is sampled. */
    private static Centre largestIn(Sampling sampling, int most) {
        int ky = sampling.ny() / 2;
        int kz = sampling.nz() / 2;
        int height = sampling.has(ky, kz) ? 1 : 0;
        int width = height;
        for (int before = 0; height * width > before; ) {
            before = height * width;
            if (height < most && covers(sampling, ky - 1, kz, 1, width)) {
                ky--;
                height++;
            }
            if (width < most && covers(sampling, ky, kz - 1, height, 1)) {
                kz--;
                width++;
            }
            height += height < most && covers(sampling, ky + height, kz, 1, width) ? 1 : 0;
            width += width < most && covers(sampling, ky, kz + width, height, 1) ? 1 : 0;
        }
        return new Centre(ky, kz, height, width, List.of());
    }

    private static boolean covers(Sampling sampling, int ky, int kz, int height, int width) {
        return IntStream.range(0, height * width).allMatch(i -> sampling.has(ky + i / width, kz + i % width));
    }

    /** {@code ky * nz + kz} of the rectangle's lines, kz fastest. */
    int[] lines(int nz) {
        return IntStream.range(0, height * width)
                .map(i -> (firstKy + i / width) * nz + firstKz + i % width)
                .toArray();
    }

    /**
     * Up to {@code count} sources, those with most signal on the central line first. Each is the brightest of its part
     * of the scan, so that the sensitivities cover a head that moved between runs.
     */
    List<Source> brightest(int count) {
        record Rated(Source source, double energy) {}
        List<Rated> rated = new ArrayList<>();
        for (Source source : sources) {
            Shape shape = source.kspace.shape();
            float[] line = source.kspace.newLine();
            source.kspace.read(source.contrast, shape.ny() / 2, shape.nz() / 2, line);
            rated.add(new Rated(source, Energy.of(line)));
        }
        int parts = Math.min(count, rated.size());
        return IntStream.range(0, parts)
                .mapToObj(part -> rated.subList(part * rated.size() / parts, (part + 1) * rated.size() / parts))
                .map(part -> Collections.max(part, Comparator.comparingDouble(Rated::energy)))
                .sorted(Comparator.comparingDouble(Rated::energy).reversed())
                .map(Rated::source)
                .toList();
    }
}
