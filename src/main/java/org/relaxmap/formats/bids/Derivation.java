package org.relaxmap.formats.bids;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Contrast;

/**
 * What the sidecars say of a scan and its reconstruction. Nothing in it may name a patient.
 *
 * @param caveats sentences that a user of the maps must know
 */
public record Derivation(
        String softwareVersion,
        String method,
        List<Contrast> contrasts,
        @Nullable String vendor,
        @Nullable String model,
        @Nullable Double fieldStrengthT,
        List<String> caveats) {
    public Derivation {
        contrasts = List.copyOf(contrasts);
        caveats = List.copyOf(caveats);
    }
}
