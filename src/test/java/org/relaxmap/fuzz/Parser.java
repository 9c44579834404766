package org.relaxmap.fuzz;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.service.delivery.ArchiveReplies;

/** One of our parsers, entered as a user's bytes enter it. */
public interface Parser extends Closeable {
    /** By the names that {@code bench/fuzz} takes. */
    List<String> NAMES =
            List.of("hdf5", "stream", "xml", "twix", "pulseq", "nifti", "series", "waveform", "options", "dicom");

    /** @param folder where it may keep files */
    static Parser named(String name, Path folder) throws IOException {
        return switch (name) {
            case "hdf5" -> new ScanParser(folder, SeedScan::hdf5, bytes -> bytes);
            case "stream" -> new ScanParser(folder, (scan, _) -> scan.stream(scan.header()), bytes -> bytes);
            case "xml" ->
                new ScanParser(folder, (scan, _) -> new SeedScan(scan.vendor(), 2, 1).header(), SeedScan.SLAB::stream);
            case "twix" -> new TwixParser(folder);
            case "pulseq" -> new SequenceParser(folder);
            case "nifti" -> new NiftiParser(folder);
            case "series" -> new DicomParser(folder);
            case "waveform" -> new WaveformParser(folder);
            case "options" -> new OptionsParser();
            case "dicom" -> new ArchiveReplies();
            default -> throw new IllegalArgumentException("Unknown parser '" + name + "'. Choose from " + NAMES + ".");
        };
    }

    /** Inputs that it accepts. */
    List<byte[]> seeds() throws IOException;

    /** Returns true for a sound result and false for a clear refusal. Anything else is a fault, and throws. */
    boolean accepts(byte[] input) throws IOException;

    @Override
    default void close() throws IOException {}

    /** Whether the reading gives a result, where a {@link BadInputException} is its way to refuse. */
    static boolean givesResult(Supplier<Boolean> readsSoundly) {
        try {
            if (!readsSoundly.get()) {
                throw new AssertionError("The input was accepted, but its result is not sound.");
            }
            return true;
        } catch (BadInputException refusal) {
            requireClear(refusal);
            return false;
        }
    }

    /** A clear refusal is a short text that shows nothing of Java's. */
    static void requireClear(Exception refusal) {
        String message = String.valueOf(refusal.getMessage());
        if (message.length() < 20
                || message.length() > 2000
                || message.matches("(?s).*java\\.\\w+\\.\\w+Exception.*")) {
            throw new AssertionError("The refusal is not clear.", refusal);
        }
    }

    static boolean allFinite(float[] values) {
        for (float value : values) {
            if (!Float.isFinite(value)) {
                return false;
            }
        }
        return true;
    }
}
