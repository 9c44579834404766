package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.formats.bids.ScanName;
import org.relaxmap.pipeline.Exports;

/** One scan's files in the derivative dataset. A hidden record in each folder lists them. */
record DatasetPart(Path out, ScanName name) {
    private static final List<String> DATATYPES = List.of("anat", "fmap");

    private Path folder(String datatype) {
        return out.resolve(name.folder()).resolve(datatype);
    }

    private String record() {
        return ".relaxmap_" + name.stem() + ".json";
    }

    boolean isIntact(List<String> datatypes) throws IOException {
        for (String datatype : datatypes) {
            if (OutputFolder.intactRun(folder(datatype), record()).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    /** Returns the folders that it has filled. */
    List<String> copyFrom(Path job) throws IOException {
        // Only DICOM and zip files show the id and the time.
        var exports = new Exports(new UUID(0, 0), Instant.EPOCH, job::resolve);
        try (var anat = new StagedFiles(folder("anat"), record());
                var fmap = new StagedFiles(folder("fmap"), record())) {
            exports.writeBids(path -> (path.contains("/fmap/") ? fmap : anat).next(path), name);
            anat.publish();
            fmap.publish();
        } finally {
            removeEmptyFolders();
        }
        return DATATYPES.stream()
                .filter(datatype -> OutputFolder.holdsRun(folder(datatype), record()))
                .toList();
    }

    void withdraw() throws IOException {
        for (String datatype : DATATYPES) {
            if (OutputFolder.holdsRun(folder(datatype), record())) {
                try (var nothing = new StagedFiles(folder(datatype), record())) {
                    nothing.publish();
                }
            }
        }
        removeEmptyFolders();
    }

    private void removeEmptyFolders() throws IOException {
        for (Path folder : List.of(
                folder("anat"), folder("fmap"), out.resolve(name.folder()), out.resolve("sub-" + name.subject()))) {
            if (Files.isDirectory(folder) && BidsFolder.entries(folder).isEmpty()) {
                Files.delete(folder);
            }
        }
    }
}
