package org.relaxmap.pipeline;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.UUID;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Identity;
import org.relaxmap.pipeline.results.ResultFolder;

/** Exports that are saved beside a run's results. They are made last, so that a failure here loses no map. */
public final class LocalExports {
    private final Path folder;
    private final ExportOptions options;
    private final Exports exports;

    /** @param folder where {@link Pipeline#run} has just put its results */
    public LocalExports(Path folder, Options options) throws IOException {
        this.folder = folder;
        this.options = options.export();
        exports = new Exports(UUID.randomUUID(), Instant.now(), folder::resolve);
        if (exports.maps().isEmpty()) {
            throw new BadInputException(
                    "This scan gives no maps, so there is nothing to export. Its images are saved.");
        }
    }

    /** @param header the identity in the scan's header */
    public Path saveDicom(Identity header) throws IOException {
        return save(
                Exports.DICOM_ZIP, out -> exports.writeDicomZip(out, options.dicomFormat(), options.identity(header)));
    }

    public Path saveBids() throws IOException {
        return save(Exports.BIDS_ZIP, out -> exports.writeBidsZip(out, options));
    }

    private Path save(String name, ResultFolder.Content content) throws IOException {
        try (var results = new ResultFolder(folder)) {
            return results.append(results.add(name, content));
        }
    }
}
