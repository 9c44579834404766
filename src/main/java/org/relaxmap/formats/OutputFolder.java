package org.relaxmap.formats;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.commons.codec.digest.DigestUtils;
import org.relaxmap.mri.BadInputException;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Puts a run's files into a user's folder, whole or not at all, and harms nothing else there. Each run leaves a record,
 * a JSON file that lists the others with their checksums. Only a file that still is what such a record says is ever
 * removed or replaced. The record is the first to go and the last to arrive, so it vouches for the rest. In
 * between, a hidden journal lists the files of both runs, so that the next run can replace what a killed one left.
 */
public final class OutputFolder implements AutoCloseable {
    private static final String SOFTWARE = "Relaxmap";
    private static final String STAGING_PREFIX = ".relaxmap-";
    private static final Duration ABANDONED_AFTER = Duration.ofHours(1);

    /** The hidden folders in use. Its lock keeps the process from ending halfway through a publication. */
    private static final Set<Path> STAGING = new HashSet<>();

    private static boolean exiting;

    private final Path folder;
    private final String record;
    private final Path staging;

    /** @param record the name of the record */
    public OutputFolder(Path folder, String record) throws IOException {
        this.folder = Files.createDirectories(folder);
        this.record = record;
        removeAbandonedStaging();
        synchronized (STAGING) {
            requireNotExiting();
            staging = Files.createTempDirectory(folder, STAGING_PREFIX);
            STAGING.add(staging);
        }
    }

    /**
     * Makes the folder, and refuses it before the work begins if its files could not be put there afterwards.
     *
     * @param mayWrite tells the names that the run may write
     */
    public static void prepare(Path folder, String record, Predicate<String> mayWrite) throws IOException {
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
        requireOwn(entries(folder).stream().filter(file -> mayWrite.test(nameOf(file))), earlierRun(folder, record));
    }

    /** Whether a run has finished in the folder. */
    public static boolean holdsRun(Path folder, String record) {
        return recordIn(folder.resolve(record)).isPresent();
    }

    /** The record of the run in the folder, if every file that it lists is still as it says. */
    public static Optional<JsonNode> intactRun(Path folder, String record) throws IOException {
        Optional<JsonNode> found = recordIn(folder.resolve(record));
        return found.isPresent()
                        && unchanged(folder, record).size()
                                > found.get().path("results").size()
                ? found
                : Optional.empty();
    }

    /** For a command that ends on a signal. A service does not, since it may finish its jobs first. */
    public static void tidyAtExit() {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            synchronized (STAGING) {
                exiting = true;
                for (Path hidden : STAGING) {
                    try {
                        // Under another name, it gains no more files.
                        remove(Files.move(hidden, hidden.resolveSibling(hidden.getFileName() + "0")));
                    } catch (IOException e) {
                        // A later run in that folder removes it.
                    }
                }
            }
        }));
    }

    /** The hidden folder into which the run writes. */
    public Path staging() {
        return staging;
    }

    /** Lists staged files in the record, which need not have been written, and publishes them with it. */
    public List<Path> recordAndPublish(List<Path> staged) throws IOException {
        Path file = staging.resolve(record);
        JsonMapper json = JsonMapper.shared();
        ObjectNode content = Files.exists(file) ? (ObjectNode) json.readTree(file) : json.createObjectNode();
        ArrayNode results = content.put("software", SOFTWARE).putArray("results");
        List<String> names = new ArrayList<>();
        for (Path each : staged) {
            if (!each.equals(file)) {
                names.add(nameOf(each));
                results.addObject().put("name", nameOf(each)).put("sha256", sha256(each));
            }
        }
        Files.writeString(file, content.toPrettyString() + "\n");
        names.add(record);
        return publish(names, List.of());
    }

    /**
     * Replaces the earlier run by these staged files, whose last is the record that lists the others.
     *
     * @param alsoEarlier files of that run that its record does not list
     */
    public List<Path> publish(List<String> names, List<Path> alsoEarlier) throws IOException {
        List<Path> earlier = earlierRun(folder, record);
        // Asked of the file system, which may take two names that differ in case for one.
        requireOwn(names.stream().map(folder::resolve).filter(file -> Files.exists(file, NOFOLLOW_LINKS)), earlier);
        synchronized (STAGING) {
            requireNotExiting();
            Path journal = writeJournal();
            for (Path file :
                    Stream.concat(alsoEarlier.stream(), earlier.stream()).toList()) {
                Files.deleteIfExists(file);
            }
            for (String name : names) {
                Files.move(staging.resolve(name), folder.resolve(name), ATOMIC_MOVE);
            }
            Files.deleteIfExists(journal);
        }
        return names.stream().map(folder::resolve).toList();
    }

    private static String journalOf(String record) {
        return STAGING_PREFIX + record;
    }

    private Path writeJournal() throws IOException {
        Path journal = folder.resolve(journalOf(record));
        ObjectNode content = JsonMapper.shared().createObjectNode().put("software", SOFTWARE);
        ArrayNode results = content.putArray("results");
        Stream.of(journal, folder.resolve(record), staging.resolve(record))
                .flatMap(file -> recordIn(file).stream())
                .forEach(json -> json.path("results").forEach(results::add));
        return Files.move(
                Files.writeString(staging.resolve(journalOf(record)), content.toString()), journal, ATOMIC_MOVE);
    }

    /** The files of the earlier run, its record first, and those of any that was killed while it published. */
    private static List<Path> earlierRun(Path folder, String record) throws IOException {
        return Stream.concat(
                        unchanged(folder, record).stream(),
                        unchanged(folder, journalOf(record)).stream().skip(1))
                .toList();
    }

    /** A record, and then the files that still are what it says. */
    private static List<Path> unchanged(Path folder, String record) throws IOException {
        List<Path> present = entries(folder);
        List<Path> earlier = new ArrayList<>();
        Optional<JsonNode> found = recordIn(folder.resolve(record));
        if (found.isPresent()) {
            earlier.add(folder.resolve(record));
            for (JsonNode listed : found.get().path("results")) {
                for (Path file : present) {
                    if (nameOf(file).equals(listed.path("name").asString(""))
                            && Files.isRegularFile(file, NOFOLLOW_LINKS)
                            && sha256(file).equals(listed.path("sha256").asString(""))) {
                        earlier.add(file);
                    }
                }
            }
        }
        return earlier;
    }

    private static void requireOwn(Stream<Path> needed, List<Path> earlier) {
        needed.filter(file -> !earlier.contains(file)).findFirst().ifPresent(file -> {
            throw inTheWay(file);
        });
    }

    public static BadInputException inTheWay(Path file) {
        return new BadInputException(file + " is in the way, and is not from an earlier run or has been changed since."
                + " Move it, or choose another output folder.");
    }

    private static Optional<JsonNode> recordIn(Path file) {
        try {
            return Optional.of(file)
                    .filter(path -> Files.isRegularFile(path, NOFOLLOW_LINKS))
                    .map(JsonMapper.shared()::readTree)
                    .filter(json -> SOFTWARE.equals(json.path("software").stringValue(null)));
        } catch (JacksonException someoneElses) {
            return Optional.empty();
        }
    }

    private static void requireNotExiting() throws InterruptedIOException {
        if (exiting) {
            throw new InterruptedIOException("The run was stopped.");
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (STAGING) {
            if (!exiting && STAGING.remove(staging)) {
                remove(staging);
            }
        }
    }

    /** What a killed run left. */
    private void removeAbandonedStaging() throws IOException {
        long cutOffMillis = Instant.now().minus(ABANDONED_AFTER).toEpochMilli();
        for (Path entry : entries(folder)) {
            if (nameOf(entry).matches("\\" + STAGING_PREFIX + "\\d{10,}")
                    && Files.isDirectory(entry, NOFOLLOW_LINKS)
                    && entry.toFile().lastModified() < cutOffMillis
                    && Files.isWritable(entry)
                    && entries(entry).stream()
                            .allMatch(file ->
                                    Files.isRegularFile(file) && file.toFile().lastModified() < cutOffMillis)) {
                remove(entry);
            }
        }
    }

    private static void remove(Path hidden) throws IOException {
        for (Path file : entries(hidden)) {
            Files.deleteIfExists(file);
        }
        Files.deleteIfExists(hidden);
    }

    private static List<Path> entries(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    private static String nameOf(Path file) {
        return String.valueOf(file.getFileName());
    }

    private static String sha256(Path file) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            return DigestUtils.sha256Hex(content);
        }
    }
}
