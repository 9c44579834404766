package org.relaxmap.pipeline.results;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.codec.digest.DigestUtils;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.mri.BadInputException;

/** A reconstruction's results in an {@link OutputFolder}, whose record is the report. */
public final class ResultFolder implements AutoCloseable {
    private final Path folder;
    private final OutputFolder output;

    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    public ResultFolder(Path folder) throws IOException {
        this.folder = folder;
        output = new OutputFolder(folder, ResultNames.REPORT);
    }

    /**
     * Makes the folder, and refuses it now if the results could not be put there later.
     *
     * @param unwritten names of results that this run is sure not to have
     */
    public static void prepare(Path folder, Map<Path, String> inputNames, Set<String> unwritten) throws IOException {
        for (String name : ResultNames.ALL) {
            Path result = folder.resolve(name);
            for (Map.Entry<Path, String> input : inputNames.entrySet()) {
                if (Files.exists(result) && Files.isSameFile(result, input.getKey())) {
                    throw new BadInputException("The results would replace the input " + input.getValue()
                            + ". Choose another output folder.");
                }
            }
        }
        OutputFolder.prepare(
                folder, ResultNames.REPORT, name -> ResultNames.ALL.contains(name) && !unwritten.contains(name));
        var _ = earlierExports(folder);
    }

    /** They would pass for the new run's. With no report beside them, they were brought from elsewhere. */
    private static List<Path> earlierExports(Path folder) {
        List<Path> exports = ResultNames.EXPORTS.stream()
                .map(folder::resolve)
                .filter(ExportZip::isExport)
                .toList();
        if (!exports.isEmpty() && !OutputFolder.holdsRun(folder, ResultNames.REPORT)) {
            throw OutputFolder.inTheWay(exports.getFirst());
        }
        return exports;
    }

    /** Writes one result out of sight. Safe to call from several threads. */
    public Report.WrittenFile add(String name, Content content) {
        Path file = output.staging().resolve(name);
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

    /** The report comes last. */
    public void publish(List<Report.WrittenFile> files) throws IOException {
        output.publish(files.stream().map(Report.WrittenFile::name).toList(), earlierExports(folder));
    }

    /** Puts an export beside the results that are there. */
    public Path append(Report.WrittenFile file) throws IOException {
        requireFree(folder, file.name());
        return Files.move(output.staging().resolve(file.name()), folder.resolve(file.name()), ATOMIC_MOVE);
    }

    /** Refuses to replace a file of this name that is not an earlier export. */
    public static void requireFree(Path folder, String name) {
        Path file = folder.resolve(name);
        if (Files.exists(file, LinkOption.NOFOLLOW_LINKS) && !ExportZip.isExport(file)) {
            throw OutputFolder.inTheWay(file);
        }
    }

    @Override
    public void close() throws IOException {
        output.close();
    }
}
