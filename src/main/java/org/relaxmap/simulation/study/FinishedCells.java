package org.relaxmap.simulation.study;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.relaxmap.engine.Settings;
import org.relaxmap.mri.NoiseCovariance;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;
import org.relaxmap.mri.pattern.Undersampling;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * The finished cells of any studies in a folder. A cell's file is named by a hash of all that it depends on, so that it
 * is found again exactly when it would come out the same. The samples enter by way of the full scan's images.
 */
final class FinishedCells {
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
            .build();

    private final Path folder;
    private final String study;

    /** {@code volumes} are the full scan's images and maps, the mask, B1 and any truth. */
    FinishedCells(Path folder, String build, Scan scan, List<Volume> volumes) throws IOException {
        this.folder = Files.createDirectories(folder);
        NoiseCovariance noise = scan.noise();
        MessageDigest digest =
                digestOf(build, scan.protocol(), scan.geometry(), noise == null ? "" : Arrays.toString(noise.values()));
        for (Volume volume : volumes) {
            ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * volume.values().length);
            bytes.asFloatBuffer().put(volume.values());
            digest.update(bytes);
        }
        study = HexFormat.of().formatHex(digest.digest());
    }

    /** Empty also for a file that an interruption or an editor has damaged. */
    Optional<Cell> find(Undersampling recipe, Settings settings) throws IOException {
        try {
            return Optional.ofNullable(JSON.readValue(Files.readAllBytes(fileOf(recipe, settings)), Cell.class));
        } catch (NoSuchFileException | JacksonException _) {
            return Optional.empty();
        }
    }

    void keep(Undersampling recipe, Settings settings, Cell cell) throws IOException {
        Files.write(fileOf(recipe, settings), JSON.writeValueAsBytes(cell));
    }

    private Path fileOf(Undersampling recipe, Settings settings) {
        // The thread count never changes a result.
        ObjectNode choices = JSON.valueToTree(settings);
        choices.remove("threads");
        return folder.resolve(
                HexFormat.of().formatHex(digestOf(study, recipe, choices).digest(), 0, 16) + ".json");
    }

    private static MessageDigest digestOf(Object... parts) {
        MessageDigest digest = DigestUtils.getSha256Digest();
        digest.update(Arrays.toString(parts).getBytes(StandardCharsets.UTF_8));
        return digest;
    }
}
