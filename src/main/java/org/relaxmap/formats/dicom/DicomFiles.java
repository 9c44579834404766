package org.relaxmap.formats.dicom;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;

/** Sorts DICOM files, loose or zipped, into stacks of slices. It keeps no pixels, so a whole study may be given. */
public final class DicomFiles {
    static final int MAX_FILE_BYTES = 64 << 20;

    private static final int MAX_FRAMES = 50_000;
    private static final long MAX_UNZIPPED_BYTES = 2L << 30;

    private record Key(String seriesUid, ImageStack.Contrast contrast) {}

    private final Map<Key, ImageStack> stacks = new LinkedHashMap<>();
    private final Set<String> instances = new HashSet<>();
    private int frames;
    private long unzippedBytes;

    /**
     * A file that can be read again for its pixels.
     *
     * @param entry its name within the zip at {@code path}
     */
    record Source(Path path, String name, @Nullable String entry) {
        byte[] bytes() {
            try (ZipFile zip = entry == null ? null : open(path);
                    InputStream in =
                            zip == null ? Files.newInputStream(path) : zip.getInputStream(zip.getEntry(entry))) {
                return in.readNBytes(MAX_FILE_BYTES);
            } catch (IOException e) {
                throw unreadable(name, e);
            }
        }
    }

    /** Whether it is a DICOM file, or a zip that may hold some. */
    public static boolean recognises(Path file) {
        byte[] start = start(file);
        return isDicom(start) || isZip(start);
    }

    private static byte[] start(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(Attributes.PREAMBLE_BYTES);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isDicom(byte[] bytes) {
        return bytes.length >= Attributes.PREAMBLE_BYTES
                && new String(bytes, Attributes.PREAMBLE_BYTES - 4, 4, ISO_8859_1).equals("DICM");
    }

    private static boolean isZip(byte[] start) {
        return new String(start, ISO_8859_1).startsWith("PK\3\4");
    }

    /** Names within a zip are in whatever its maker used, and this charset takes them all. */
    private static ZipFile open(Path zip) throws IOException {
        return new ZipFile(zip.toFile(), ISO_8859_1);
    }

    private static RuntimeException unreadable(String name, IOException cause) {
        return cause instanceof ZipException || cause instanceof EOFException
                ? new BadInputException(
                        name + " is a damaged or encrypted zip. Zip the series again, with no password.", cause)
                : new UncheckedIOException(cause);
    }

    /** Passes over whatever is not DICOM. {@code name} is what messages call the file. */
    public void add(Path file, String name) {
        if (!isZip(start(file))) {
            var source = new Source(file, name, null);
            add(source, source.bytes());
            return;
        }
        try (ZipFile zip = open(file)) {
            requireWithinLimits(zip.size(), 0);
            for (ZipEntry entry : zip.stream().toList()) {
                try (InputStream in = zip.getInputStream(entry)) {
                    byte[] bytes = in.readNBytes(MAX_FILE_BYTES);
                    unzippedBytes += bytes.length;
                    requireWithinLimits(frames, unzippedBytes);
                    add(new Source(file, Notes.quoted(entry.getName()) + " in " + name, entry.getName()), bytes);
                }
            }
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    private void add(Source source, byte[] bytes) {
        if (isDicom(bytes)) {
            frames += Notes.about(source.name(), () -> sort(source, Attributes.ofFile(bytes)));
            requireWithinLimits(frames, unzippedBytes);
        }
    }

    /** Returns how many frames were new: a copy of a file counts once. */
    private int sort(Source source, Attributes file) {
        String instance = file.text(Tag.SOP_INSTANCE_UID);
        List<Frame> found = instance.isEmpty() || instances.add(instance) ? Frame.allOf(file) : List.of();
        for (Frame frame : found) {
            stacks.computeIfAbsent(
                            new Key(file.text(Tag.SERIES_INSTANCE_UID), frame.contrast()), _ -> new ImageStack(frame))
                    .add(source, frame);
        }
        return found.size();
    }

    private static void requireWithinLimits(int images, long unzippedBytes) {
        if (images > MAX_FRAMES || unzippedBytes > MAX_UNZIPPED_BYTES) {
            throw new BadInputException("The DICOM files are past the limit of " + Notes.count(MAX_FRAMES, "image")
                    + " and " + (MAX_UNZIPPED_BYTES >> 30) + " GiB unzipped. Give the B1 series alone.");
        }
    }

    public List<ImageStack> stacks() {
        return new ArrayList<>(stacks.values());
    }
}
