package org.relaxmap.mri.pattern;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Sampling;

/**
 * A recipe for undersampling patterns: a full centre, and further lines inside the inscribed ellipse. Patterns that
 * differ complement each other. The same recipe gives the same lines on any machine.
 *
 * @param rate the share of the ky-kz rectangle that each contrast samples, met to the nearest line. For a lattice
 *     it is the share outside the centre and inside the ellipse: one line in the nearest whole number.
 * @param centre the width of the full centre in lines; null for {@link #centreOn the usual one}
 */
public record Undersampling(
        Pattern pattern,
        Scheme scheme,
        double rate,
        @Nullable Integer centre,
        long seed) {
    private static final int USUAL_CENTRE = 24;
    private static final double USUAL_LATTICE_RATE = 0.25;

    /** Fewer lines cannot calibrate the coils. */
    private static final int NARROWEST_CENTRE = 8;

    public Undersampling {
        if (!(rate > 0 && rate < 1)) {
            throw new BadInputException("The rate must be a fraction between 0 and 1, such as 0.15, not " + rate + ".");
        }
        long acceleration = Math.round(1 / rate);
        if (pattern instanceof Lattice lattice && lattice.acceleration() != acceleration) {
            throw new BadInputException(lattice.label() + " takes one line in " + lattice.acceleration()
                    + ", which a rate of " + rate + " contradicts. Leave the rate out.");
        }
        if (!(pattern instanceof Density)) {
            if (!Lattice.isOffered(acceleration)) {
                throw new BadInputException("A lattice takes one line in 2 to " + Lattice.MAX_ACCELERATION
                        + ", so its rate cannot be " + rate + ". Give a rate such as 0.25.");
            }
            rate = 1.0 / acceleration;
        }
        if (centre != null && centre < 0) {
            throw new BadInputException("The centre must be 0 or more lines wide, not " + centre + ".");
        }
    }

    /** The rate of a pattern where none is given. A random one has no rate of its own, and gets {@code usual}. */
    public static double rateOf(Pattern pattern, double usual) {
        return switch (pattern) {
            case Density _ -> usual;
            case Lattice.Family _ -> USUAL_LATTICE_RATE;
            case Lattice lattice -> 1.0 / lattice.acceleration();
        };
    }

    /** The same for the scheme. A product sequence plays one lattice throughout. */
    public static Scheme schemeOf(Pattern pattern, Scheme usual) {
        return pattern instanceof Density ? usual : Scheme.U4;
    }

    /** As in "15 % Poisson disk, U2". */
    public String label() {
        return patternLabel() + ", " + scheme;
    }

    /** As in "15 % Poisson disk" or "GRAPPA 2x2". */
    public String patternLabel() {
        return switch (pattern) {
            case Density _ ->
                BigDecimal.valueOf(rate).movePointRight(2).stripTrailingZeros().toPlainString() + " % "
                        + pattern.label();
            case Lattice.Family _ -> acceleration() + "-fold " + pattern.label();
            case Lattice _ -> pattern.label();
        };
    }

    /** The same recipe, with what depends on the grid spelled out: the centre, and a lattice's steps. */
    public Undersampling on(int ny, int nz) {
        Pattern drawn =
                pattern instanceof Lattice.Family family ? family.on(new Plane(ny, nz), acceleration()) : pattern;
        return new Undersampling(drawn, scheme, rate, centreOn(ny, nz), seed);
    }

    /** The width of the full centre. Unless given, it is 24, or down to 8 where that would be over half the lines. */
    public int centreOn(int ny, int nz) {
        if (centre != null) {
            return centre;
        }
        int width = USUAL_CENTRE;
        while (width > NARROWEST_CENTRE && 2L * Math.min(width, ny) * Math.min(width, nz) > linesOn(ny, nz)) {
            width -= 2;
        }
        return width;
    }

    /**
     * Draws the pattern of each contrast.
     *
     * @throws BadInputException if the rate does not cover the centre, or exceeds the ellipse
     */
    public List<Sampling> samplings(int ny, int nz, Protocol protocol) {
        return samplingsWithin(Sampling.full(ny, nz), protocol);
    }

    List<Sampling> samplingsWithin(Sampling available, Protocol protocol) {
        int ny = available.ny();
        int nz = available.nz();
        var plane = new Plane(ny, nz);
        BitSet usable = plane.where(line -> available.has(line / nz, line % nz));
        BitSet middle = plane.centre(centreOn(ny, nz));
        middle.and(usable);
        int[] candidates = usable.stream()
                .filter(line -> plane.radius(line) <= 1 && !middle.get(line))
                .toArray();
        if (pattern instanceof Density) {
            checkRate(plane, middle.cardinality(), middle.cardinality() + candidates.length);
        }

        List<Excitation> flips = protocol.excitations();
        int echoes =
                flips.stream().mapToInt(flip -> flip.echoTimesMs().size()).max().orElseThrow();
        int patterns = scheme.patterns(flips.size(), echoes);
        int count = linesOn(ny, nz) - middle.cardinality();
        var random = new Random(seed);
        List<BitSet> drawn = switch (pattern) {
            case Density.VARIABLE -> VariableDensity.draw(plane, candidates, count, patterns, random);
            case Density.POISSON_DISK -> PoissonDisk.draw(plane, candidates, count, patterns, random);
            case Lattice lattice -> lattice.draw(plane, candidates, patterns);
            case Lattice.Family family -> family.on(plane, acceleration()).draw(plane, candidates, patterns);
        };
        drawn.forEach(lines -> lines.or(middle));
        List<Sampling> samplings = new ArrayList<>();
        for (int flip = 0; flip < flips.size(); flip++) {
            for (int echo = 0; echo < flips.get(flip).echoTimesMs().size(); echo++) {
                samplings.add(new Sampling(ny, nz, drawn.get(scheme.patternOf(flip, echo, echoes))));
            }
        }
        return samplings;
    }

    private int acceleration() {
        return (int) Math.round(1 / rate);
    }

    private int linesOn(int ny, int nz) {
        return (int) Math.round(rate * ny * nz);
    }

    private void checkRate(Plane plane, int fewest, int most) {
        int lines = linesOn(plane.ny(), plane.nz());
        String asked = "A rate of " + rate + " is " + lines + " lines of the " + plane.ny() + " × " + plane.nz()
                + " ky-kz grid";
        if (lines == 0) {
            throw new BadInputException(asked + ". Raise the rate.");
        }
        if (lines < fewest) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s, but the full centre alone has %d. Raise the rate to %.3f or more, or make the centre smaller.",
                    asked,
                    fewest,
                    Math.ceil(1000.0 * fewest / plane.size()) / 1000));
        }
        if (lines > most) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "%s, but its ellipse has only %d. Lower the rate to %.3f or less.",
                    asked,
                    most,
                    Math.floor(1000.0 * most / plane.size()) / 1000));
        }
    }
}
