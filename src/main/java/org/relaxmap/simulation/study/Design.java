package org.relaxmap.simulation.study;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.pattern.Lattice;
import org.relaxmap.mri.pattern.Pattern;
import org.relaxmap.mri.pattern.Retrospective;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;

/**
 * The grid of a study. A value that is listed twice counts once, and a lattice whose steps are given has its own rate.
 *
 * @param title heads the report
 * @param centre the width of the full centre; null for the usual one of the lowest rate, which all rates then share
 */
public record Design(
        String title,
        List<Variant> methods,
        List<Pattern> patterns,
        List<Scheme> schemes,
        List<Double> rates,
        @Nullable Integer centre,
        long seed) {
    private static final int MAX_CELLS = 1000;

    public Design {
        methods = methods.stream().distinct().toList();
        patterns = patterns.stream().distinct().toList();
        schemes = schemes.stream().distinct().toList();
        rates = rates.stream().distinct().sorted().toList();
        long cells = 0;
        for (Pattern pattern : patterns) {
            cells += (long) methods.size() * schemes.size() * (pattern instanceof Lattice ? 1 : rates.size());
        }
        if (cells < 1 || cells > MAX_CELLS) {
            throw new BadInputException("A study has 1 to " + MAX_CELLS
                    + " reconstructions, but its methods, patterns, schemes and rates make " + cells + ".");
        }
    }

    /** By rising rate. */
    List<Undersampling> recipes(Retrospective full) {
        Integer width = full.spelledOut(recipesWith(centre).getFirst()).centre();
        return recipesWith(width).stream().map(full::spelledOut).distinct().toList();
    }

    private List<Undersampling> recipesWith(@Nullable Integer width) {
        List<Undersampling> recipes = new ArrayList<>();
        for (Pattern pattern : patterns) {
            for (double rate : pattern instanceof Lattice lattice ? List.of(1.0 / lattice.acceleration()) : rates) {
                schemes.forEach(scheme -> recipes.add(new Undersampling(pattern, scheme, rate, width, seed)));
            }
        }
        recipes.sort(Comparator.comparingDouble(Undersampling::rate));
        return recipes;
    }
}
