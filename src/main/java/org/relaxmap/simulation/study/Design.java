package org.relaxmap.simulation.study;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.pattern.Density;
import org.relaxmap.mri.pattern.Retrospective;
import org.relaxmap.mri.pattern.Scheme;
import org.relaxmap.mri.pattern.Undersampling;

/**
 * The grid of a study. A value that is listed twice counts once.
 *
 * @param title heads the report
 * @param centre the width of the full centre; null for the usual one of the lowest rate, which all rates then share
 */
public record Design(
        String title,
        List<Variant> methods,
        List<Density> patterns,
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
        long cells = (long) methods.size() * patterns.size() * schemes.size() * rates.size();
        if (cells < 1 || cells > MAX_CELLS) {
            throw new BadInputException("A study has 1 to " + MAX_CELLS
                    + " reconstructions, but its methods, patterns, schemes and rates make " + cells + ".");
        }
    }

    List<Undersampling> recipes(Retrospective full) {
        int width = full.centreOf(
                new Undersampling(patterns.getFirst(), schemes.getFirst(), rates.getFirst(), centre, seed));
        List<Undersampling> recipes = new ArrayList<>();
        for (double rate : rates) {
            for (Density pattern : patterns) {
                schemes.forEach(scheme -> recipes.add(new Undersampling(pattern, scheme, rate, width, seed)));
            }
        }
        return recipes;
    }
}
