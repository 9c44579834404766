package org.relaxmap.pipeline.cohort;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;
import org.relaxmap.formats.Notes;

/** Tells how far a visit's figures lie from the cohort's, by the median and the median absolute deviation. */
final class Outliers {
    /** In robust standard deviations; Iglewicz and Hoaglin's limit. */
    private static final double LIMIT = 3.5;

    private static final double MAD_TO_SD = 1.4826;
    private static final int MIN_VISITS = 3;

    /** @param minSpread the least that healthy people differ in it, as a share. A few visits may agree better by chance. */
    record Figure(String name, String unit, double minSpread) {}

    /** @param distance in robust standard deviations */
    record Departure(double distance, String sentence) {}

    private record Norm(double median, double spread) {}

    private final Map<Figure, Norm> norms = new HashMap<>();

    Outliers(List<Map<Figure, Double>> visits) {
        visits.stream()
                .flatMap(figures -> figures.entrySet().stream())
                .collect(Collectors.groupingBy(
                        Map.Entry::getKey, Collectors.mapping(Map.Entry::getValue, Collectors.toList())))
                .forEach((figure, values) -> {
                    double median = StatUtils.percentile(
                            values.stream().mapToDouble(v -> v).toArray(), 50);
                    double deviation = StatUtils.percentile(
                            values.stream()
                                    .mapToDouble(v -> Math.abs(v - median))
                                    .toArray(),
                            50);
                    double spread = Math.max(MAD_TO_SD * deviation, figure.minSpread * Math.abs(median));
                    if (values.size() >= MIN_VISITS && spread > 0) {
                        norms.put(figure, new Norm(median, spread));
                    }
                });
    }

    /** The farthest first. */
    List<Departure> of(Map<Figure, Double> visit) {
        List<Departure> departures = new ArrayList<>();
        visit.forEach((figure, value) -> {
            Norm norm = norms.get(figure);
            if (norm != null && Math.abs(value - norm.median) > LIMIT * norm.spread) {
                departures.add(new Departure(
                        Math.abs(value - norm.median) / norm.spread,
                        figure.name + " is " + Notes.figure(value) + " " + figure.unit + ", against the cohort's "
                                + Notes.figure(norm.median) + "."));
            }
        });
        departures.sort(Comparator.comparingDouble(Departure::distance).reversed());
        return departures;
    }
}
