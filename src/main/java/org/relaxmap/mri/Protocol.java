package org.relaxmap.mri;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** What was acquired. Contrasts are numbered through the excitations in order, echo fastest. */
public record Protocol(List<Excitation> excitations) {
    public Protocol {
        excitations = List.copyOf(excitations);
    }

    /** The usual protocol: every flip angle has the same repetition time and echoes. */
    public static Protocol of(List<Double> flipAnglesDeg, double repetitionTimeMs, List<Double> echoTimesMs) {
        return new Protocol(flipAnglesDeg.stream()
                .map(flip -> new Excitation(flip, repetitionTimeMs, echoTimesMs))
                .toList());
    }

    public List<Contrast> contrasts() {
        return excitations.stream().flatMap(e -> e.contrasts().stream()).toList();
    }

    public boolean hasMtPulse() {
        return excitations.stream().anyMatch(Excitation::mtPulse);
    }

    /** The maps that are fitted from these contrasts. */
    public Set<MapKind> maps() {
        Set<Parameter> parameters = parameters();
        Set<MapKind> maps = EnumSet.allOf(MapKind.class);
        maps.removeIf(kind ->
                kind.fitted() == null || !parameters.contains(kind.fitted().parameter()));
        return maps;
    }

    /** What these contrasts determine. Without R2*, proton density keeps the decay up to its one echo. */
    public Set<Parameter> parameters() {
        Set<Parameter> parameters = EnumSet.noneOf(Parameter.class);
        List<Contrast> contrasts = contrasts();
        boolean severalEchoes = excitations.stream()
                .anyMatch(e -> e.echoTimesMs().stream().distinct().count() > 1);
        if (severalEchoes && contrasts.stream().allMatch(c -> Double.isFinite(c.echoTimeMs()))) {
            parameters.add(Parameter.R2STAR);
        }
        // Unless R2* is known, a difference in echo time would pass for one in T1 or in saturation.
        Predicate<List<Contrast>> comparable = some -> some.stream()
                        .allMatch(c -> Double.isFinite(c.flipAngleDeg() + c.repetitionTimeMs()))
                && (parameters.contains(Parameter.R2STAR)
                        || some.stream().map(Contrast::echoTimeMs).distinct().count() == 1);
        List<Contrast> plain = contrasts.stream().filter(c -> !c.mtPulse()).toList();
        long weightings = plain.stream()
                .map(c -> List.of(c.flipAngleDeg(), c.repetitionTimeMs()))
                .distinct()
                .count();
        if (weightings > 1 && comparable.test(plain)) {
            parameters.addAll(List.of(Parameter.T1, Parameter.PROTON_DENSITY));
            if (hasMtPulse() && comparable.test(contrasts)) {
                parameters.add(Parameter.MT_SATURATION);
            }
        }
        return parameters;
    }
}
