package org.relaxmap.formats.raw.scan;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RawFormat;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.mri.BadInputException;

/**
 * Opens the raw files of one scan, each by the first of the formats that recognises it. Whatever is wrong with them is a
 * {@link BadInputException}.
 */
public record RawReader(List<RawFormat> formats, Amendment amendment) {
    /** Puts what is known from elsewhere, such as the sequence that was played, in place of what the files state. */
    @FunctionalInterface
    public interface Amendment {
        Amendment NONE = (measurements, _) -> measurements;

        List<Measurement> apply(List<Measurement> measurements, Notes notes);
    }

    /**
     * Indexes the records and reads the noise. The images' samples are read on demand.
     *
     * @param names what messages call the files
     * @param checkpoint runs often, and may throw to cancel
     */
    public OpenScan open(List<Path> paths, List<String> names, ReadOptions options, Runnable checkpoint) {
        if (paths.isEmpty()) {
            throw new BadInputException("No k-space file was given. Give the scan's raw files.");
        }
        Limit.FILES.check(paths.size());
        var notes = new Notes();
        var budget = new Budget(checkpoint);
        List<RawFile> files = new ArrayList<>();
        try {
            List<Measurement> measurements = new ArrayList<>();
            for (Path path : paths) {
                String name = names.get(files.size());
                RawFile file = Notes.about(name, () -> new RawFile(path, name));
                files.add(file);
                measurements.addAll(Notes.about(name, () -> formatOf(file).read(file, budget, notes)));
            }
            return new OpenScan(
                    new ScanAssembly(amendment.apply(measurements, notes), options, budget, notes), notes, files);
        } catch (RuntimeException | Error e) {
            files.forEach(RawFile::close);
            throw e;
        }
    }

    private RawFormat formatOf(RawFile file) {
        if (file.size() == 0) {
            throw new BadInputException("The file is empty. Copy or convert it again.");
        }
        Limit.FILE_BYTES.check(file.size());
        return formats.stream()
                .filter(format -> format.recognises(file))
                .findFirst()
                .orElseThrow(() -> new BadInputException(whatElse(file.start())));
    }

    /** Names the formats that are given by mistake. */
    private static String whatElse(ByteBuffer start) {
        String text = StandardCharsets.ISO_8859_1.decode(start).toString();
        if (text.startsWith("yardl") || text.matches("(?s)\\s*\\{\\s*\"yardl\".*")) {
            return "This is MRD version 2, and Relaxmap reads version 1 (ISMRMRD). Convert it with mrd_to_ismrmrd.";
        } else if (text.startsWith("DICM", 128)) {
            return "This is DICOM, which Relaxmap reads only as B1. Convert the scan's series with dcm2niix, and give the NIfTI images with their JSON sidecars.";
        } else if (text.matches("(?s)\\s*\\{\\s*\".*")) {
            return "This is JSON, such as an image's sidecar, and holds no data. Give it with its NIfTI image, or as the options.";
        } else if (text.startsWith("\u001f\u008b") || text.startsWith("PK\3\4")) {
            return "This is a gzip or zip archive. Unpack it, and give the raw files or the images inside.";
        }
        return "This is not ISMRMRD (HDF5 or an MRD version 1 stream), nor Siemens raw data, nor a NIfTI image. "
                + "Convert the scanner's raw data as docs/input.md describes.";
    }
}
