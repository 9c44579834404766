package org.relaxmap.formats.raw;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Vec3;

/** What a measurement says of its patient, scanner and coils. Each default stands for "not stated". */
public interface MeasurementHeader {
    default Identity identity() {
        return Identity.UNKNOWN;
    }

    default Optional<String> vendor() {
        return Optional.empty();
    }

    default Optional<String> model() {
        return Optional.empty();
    }

    default Optional<Double> fieldStrengthT() {
        return Optional.empty();
    }

    /** The share of the sampled band that the receiver's filter lets noise through. */
    default double noiseBandwidth() {
        return 1;
    }

    default Optional<Integer> receiverChannels() {
        return Optional.empty();
    }

    /** The name of each channel. */
    default List<String> coilLabels() {
        return List.of();
    }

    /** What the protocol and its sequence are called. */
    default List<String> sequenceNames() {
        return List.of();
    }

    default Optional<String> measurementId() {
        return Optional.empty();
    }

    /** The IDs of the measurements that hold this one's noise. */
    default List<String> noiseScans() {
        return List.of();
    }

    /** The IDs of the noise and coil scans that prepared this measurement. They give no images. */
    default List<String> adjustmentScans() {
        return noiseScans();
    }

    /** How far the table stood from where the study began, in LPS. The records' positions leave it out. */
    default Vec3 tableOffsetMm() {
        return new Vec3(0, 0, 0);
    }

    /** Present if a Pulseq sequence was played, of which the file's own protocol says nothing true. */
    default Optional<PulseqStamp> pulseq() {
        return Optional.empty();
    }

    default boolean isSiemens() {
        return vendor().orElse("").toLowerCase(Locale.ROOT).contains("siemens");
    }

    default boolean isGe() {
        return vendor().orElse("").matches("(?is)(ge|gems|gehc|general electric)\\b.*");
    }

    default boolean isPhilips() {
        return vendor().orElse("").toLowerCase(Locale.ROOT).contains("philips");
    }
}
