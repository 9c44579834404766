package org.relaxmap.formats.dicom;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Verdict;

/**
 * Which run made a map. The same provenance gives the same bytes, so a repeated delivery adds nothing to an archive.
 *
 * @param jobId all new UIDs derive from it
 * @param verdict null for a job from before jobs were judged
 * @param caveats sentences that someone who sees only the images must know
 */
public record Provenance(
        UUID jobId,
        Instant created,
        String softwareVersion,
        String method,
        @Nullable Verdict verdict,
        List<String> caveats) {
    public Provenance {
        caveats = List.copyOf(caveats);
    }

    /** A name-based UUID under the root 2.25, which needs no registration. Released names must never change. */
    String uid(String name) {
        return uid(jobId, name);
    }

    static String uid(UUID jobId, String name) {
        UUID uuid = UUID.nameUUIDFromBytes((jobId + "/" + name).getBytes(StandardCharsets.UTF_8));
        ByteBuffer bits =
                ByteBuffer.allocate(16).putLong(uuid.getMostSignificantBits()).putLong(uuid.getLeastSignificantBits());
        return "2.25." + new BigInteger(1, bits.array());
    }
}
