package org.relaxmap.pipeline.results;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.relaxmap.mri.BadInputException;

/**
 * Lets a run's results appear whole or not at all. They are written to a hidden folder, and moved into place once every
 * result of an earlier run is gone. The report is the first to go and the last to arrive, so it vouches for the rest.
 */
public final class ResultFolder implements AutoCloseable {
    private static final String STAGING_PREFIX = ".relaxmap-";
    private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

    private final Path folder;
    private final Path staging;

    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    public ResultFolder(Path folder) throws IOException {
        this.folder = folder;
        removeAbandonedStaging();
        staging = Files.createTempDirectory(folder, STAGING_PREFIX);
    }

    /** Makes the folder, and refuses it now if the results could not be put there later. */
    public static void prepare(Path folder, Map<Path, String> inputNames) throws IOException {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new BadInputException(
                    "The output folder " + folder
                            + " cannot be made: a file is in the way, or there is no permission. Choose another.",
                    e);
        }
        if (!Files.isWritable(folder)) {
            throw new BadInputException("No permission to write in " + folder + ". Choose another output folder.");
        }
        for (String name : ResultNames.ALL) {
            Path result = folder.resolve(name);
            if (Files.isDirectory(result)) {
                throw new BadInputException(
                        "The folder " + result + " is in the way of a result. Choose another output folder.");
            }
            for (Map.Entry<Path, String> input : inputNames.entrySet()) {
                if (Files.exists(result) && Files.isSameFile(result, input.getKey())) {
                    throw new BadInputException("The results would replace the input " + input.getValue()
                            + ". Choose another output folder.");
                }
            }
        }
    }

    /** Writes one result out of sight. Safe to call from several threads. */
    public Report.WrittenFile add(String name, Content content) {
        Path file = staging.resolve(name);
        MessageDigest digest = DigestUtils.getSha256Digest();
        try {
            try (OutputStream out = new DigestOutputStream(Files.newOutputStream(file), digest)) {
                content.writeTo(out);
            }
            try (FileChannel channel = FileChannel.open(file, WRITE)) {
                channel.force(false);
                return Report.WrittenFile.of(
                        name, channel.size(), HexFormat.of().formatHex(digest.digest()));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void publish(List<Report.WrittenFile> files) throws IOException {
        // An earlier run's export would pass for the new one's. The names are common, so other files of them stay.
        for (String name : ResultNames.EXPORTS) {
            if (ExportZip.isExport(folder.resolve(name))) {
                Files.delete(folder.resolve(name));
            }
        }
        for (String name : ResultNames.ALL.reversed()) {
            Files.deleteIfExists(folder.resolve(name));
        }
        for (Report.WrittenFile file : files) {
            Files.move(staging.resolve(file.name()), folder.resolve(file.name()), ATOMIC_MOVE);
        }
    }

    /** Puts one more file beside the results that are there. */
    public Path append(Report.WrittenFile file) throws IOException {
        return Files.move(staging.resolve(file.name()), folder.resolve(file.name()), ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        remove(staging);
    }

    /** What a killed run left. */
    private void removeAbandonedStaging() throws IOException {
        Instant cutOff = Instant.now().minus(ABANDONED_AFTER);
        try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, STAGING_PREFIX + "[0-9]*")) {
            for (Path entry : entries) {
                if (Files.isDirectory(entry, LinkOption.NOFOLLOW_LINKS)
                        && Files.getLastModifiedTime(entry).toInstant().isBefore(cutOff)) {
                    remove(entry);
                }
            }
        }
    }

    private static void remove(Path stagingFolder) throws IOException {
        for (String name : Stream.concat(ResultNames.ALL.stream(), ResultNames.EXPORTS.stream())
                .toList()) {
            Files.deleteIfExists(stagingFolder.resolve(name));
        }
        Files.deleteIfExists(stagingFolder);
    }
}
