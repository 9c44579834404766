package org.relaxmap.formats.raw;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.SlabSelection;
import org.relaxmap.mri.Spoiling;

/**
 * What a measurement says was played. A list is empty where nothing is stated. A value that cannot be read throws
 * {@link BadInputException} only when it is asked for, so that an option can stand in for it.
 */
public interface StatedProtocol {
    /** @param number as the records give it in {@link SampleLayout#encoding} */
    StatedEncoding encoding(int number);

    default List<Double> flipAnglesDeg() {
        return List.of();
    }

    /** In milliseconds, if the format knows its unit. */
    default List<Double> echoTimes() {
        return List.of();
    }

    /** In the unit of the echo times. */
    default List<Double> repetitionTimes() {
        return List.of();
    }

    default Optional<String> sequenceType() {
        return Optional.empty();
    }

    /** Whether a magnetisation-transfer pulse is known to precede each excitation. */
    default boolean hasMtPulse() {
        return false;
    }

    /** Whether the scan is called 3-D in so many words, whatever its matrix. */
    default boolean saysThreeDimensional() {
        return false;
    }

    /** False for a Pulseq sequence, of which a vendor's habits tell nothing. */
    default boolean isProductSequence() {
        return true;
    }

    default Optional<Spoiling> spoiling() {
        return Optional.empty();
    }

    default Optional<SlabSelection> slab() {
        return Optional.empty();
    }

    default List<Double> readableRepetitionTimes() {
        return readable(this::repetitionTimes).toList();
    }

    default List<Double> readableFlipAngles() {
        return readable(this::flipAnglesDeg).toList();
    }

    default long distinctFlipAngles() {
        return readable(this::flipAnglesDeg).distinct().count();
    }

    default List<Double> distinctEchoTimes() {
        return readable(this::echoTimes).distinct().toList();
    }

    /** Infinite if none can be read. */
    default double longestRepetitionTime() {
        return readable(this::repetitionTimes).reduce(Math::max).orElse(Double.POSITIVE_INFINITY);
    }

    private static Stream<Double> readable(Supplier<List<Double>> list) {
        try {
            return list.get().stream().filter(value -> value > 0);
        } catch (BadInputException _) {
            return Stream.empty();
        }
    }
}
