package org.relaxmap.mri.pattern;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.mri.BadInputException;

/**
 * A regular pattern through k = 0, as product sequences play it: every {@code stepY}-th ky, and in each of those every
 * {@code stepZ}-th kz.
 *
 * @param shift how far kz moves from one sampled ky to the next; 0 is GRAPPA, and any other CAIPIRINHA
 */
public record Lattice(int stepY, int stepZ, int shift) implements Pattern {
    static final int MAX_ACCELERATION = 32;

    private static final java.util.regex.Pattern NAME =
            java.util.regex.Pattern.compile("(?i)(grappa|caipi)-(\\d{1,2})(?:[x×](\\d{1,2})(?:-(\\d{1,2}))?)?");

    /** A kind of lattice, whose steps follow from the rate. */
    public enum Family implements Pattern {
        GRAPPA("grappa", "GRAPPA"),
        CAIPIRINHA("caipi", "CAIPIRINHA");

        private final String id;
        private final String label;

        Family(String id, String label) {
            this.id = id;
            this.label = label;
        }

        @Override
        public String id() {
            return id;
        }

        @Override
        public String label() {
            return label;
        }

        /** The most even of its lattices. A grid with one phase-encoding axis has only one. */
        Lattice on(Plane plane, int acceleration) {
            if (plane.nz() == 1 || plane.ny() == 1) {
                return plane.nz() == 1 ? new Lattice(acceleration, 1, 0) : new Lattice(1, acceleration, 0);
            }
            return mostEven(IntStream.rangeClosed(1, acceleration)
                            .filter(stepZ -> acceleration % stepZ == 0)
                            .boxed()
                            .flatMap(stepZ -> with(acceleration / stepZ, stepZ)))
                    .orElseThrow();
        }

        private Stream<Lattice> with(int stepY, int stepZ) {
            return (this == GRAPPA ? IntStream.of(0) : IntStream.range(1, stepZ))
                    .mapToObj(shift -> new Lattice(stepY, stepZ, shift));
        }
    }

    /** From a name such as grappa-3, grappa-2x2 or caipi-2x2-1. A shift that is left out is the most even one. */
    static Optional<Lattice> named(String text) {
        Matcher name = NAME.matcher(text);
        if (!name.matches()) {
            return Optional.empty();
        }
        Family family = name.group(1).equalsIgnoreCase(Family.GRAPPA.id) ? Family.GRAPPA : Family.CAIPIRINHA;
        int stepZ = name.group(3) == null ? 1 : Integer.parseInt(name.group(3));
        return mostEven(family.with(Integer.parseInt(name.group(2)), stepZ)
                .filter(lattice -> isOffered(lattice.acceleration()))
                .filter(lattice -> name.group(4) == null || lattice.shift == Integer.parseInt(name.group(4))));
    }

    static boolean isOffered(long acceleration) {
        return acceleration >= 2 && acceleration <= MAX_ACCELERATION;
    }

    /** Lines that lie far apart give aliases that lie far apart, which coils tell apart best. */
    private static Optional<Lattice> mostEven(Stream<Lattice> lattices) {
        return lattices.max(Comparator.comparingInt(Lattice::squaredGap)
                .thenComparingInt(Lattice::stepY)
                .thenComparingInt(lattice -> -lattice.shift));
    }

    private int squaredGap() {
        int gap = stepZ * stepZ;
        for (int row = 1; row <= stepZ; row++) {
            int across = Math.min(row * shift % stepZ, stepZ - row * shift % stepZ);
            gap = Math.min(gap, row * stepY * row * stepY + across * across);
        }
        return gap;
    }

    public int acceleration() {
        return stepY * stepZ;
    }

    @Override
    public String id() {
        return (shift == 0 ? "grappa-" : "caipi-") + stepY + "x" + stepZ + (shift == 0 ? "" : "-" + shift);
    }

    @Override
    public String label() {
        return (shift == 0 ? "GRAPPA " : "CAIPIRINHA ") + stepY + "x" + stepZ + (shift == 0 ? "" : " shift " + shift);
    }

    /** Each further pattern is the lattice moved on by a line. All keep as many lines as the poorest, from the middle. */
    List<BitSet> draw(Plane plane, int[] candidates, int patterns) {
        if (stepY > plane.ny() || stepZ > plane.nz()) {
            throw new BadInputException(label() + " does not fit a ky-kz grid of " + plane.ny() + " × " + plane.nz()
                    + ". A 2-D scan takes a lattice such as grappa-2x1.");
        }
        List<List<Integer>> moved = IntStream.range(0, Math.min(patterns, acceleration()))
                .mapToObj(move -> Arrays.stream(candidates)
                        .filter(line -> holds(plane.ky(line) - move % stepY, plane.kz(line) - move / stepY))
                        .boxed()
                        .sorted(Comparator.comparingDouble(plane::radius))
                        .toList())
                .toList();
        int count = moved.stream().mapToInt(List::size).min().orElseThrow();
        return IntStream.range(0, patterns)
                .mapToObj(pattern -> {
                    var lines = new BitSet(plane.size());
                    moved.get(pattern % moved.size()).subList(0, count).forEach(lines::set);
                    return lines;
                })
                .toList();
    }

    private boolean holds(int ky, int kz) {
        return ky % stepY == 0 && (kz - ky / stepY * shift) % stepZ == 0;
    }
}
