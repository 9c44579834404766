package org.relaxmap.formats.bids;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Contrast;

/**
 * What the sidecars say of a scan and its reconstruction. Nothing in it may name a patient.
 *
 * @param method of the reconstruction; null for maps that were fitted to given images
 * @param caveats sentences that a user of the maps must know
 */
public record Derivation(
        @Nullable String method,
        List<Contrast> contrasts,
        @Nullable String vendor,
        @Nullable String model,
        @Nullable Double fieldStrengthT,
        List<String> caveats) {
    /** It describes the method {@code amp-pe}, and no other. */
    public static final String AMP_PE_PAPER = "Huang, Lah, Allen and Qiu, arXiv:2307.02015";

    public Derivation {
        contrasts = List.copyOf(contrasts);
        caveats = List.copyOf(caveats);
    }
}
