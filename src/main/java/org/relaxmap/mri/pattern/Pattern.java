package org.relaxmap.mri.pattern;

import java.util.Optional;
import java.util.stream.Stream;

/** How lines are spread outside the centre: at random, or on a lattice. */
public sealed interface Pattern permits Density, Lattice, Lattice.Family {
    /** For help and refusals. */
    String CHOICES = "vd (variable density), pd (Poisson disk), grappa, caipi, or a lattice of 2 to "
            + Lattice.MAX_ACCELERATION + " times fewer lines, such as grappa-2x2 or caipi-2x2-1";

    /** The name that users give. */
    String id();

    String label();

    static Optional<Pattern> named(String text) {
        return Stream.<Pattern>concat(Stream.of(Density.values()), Stream.of(Lattice.Family.values()))
                .filter(pattern -> pattern.id().equalsIgnoreCase(text.strip()))
                .findFirst()
                .or(() -> Lattice.named(text.strip()));
    }
}
