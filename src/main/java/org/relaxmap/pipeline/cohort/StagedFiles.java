package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.formats.bids.BidsDataset;

/** Files for one folder, written one after another, which replace those that its record lists. */
final class StagedFiles implements BidsDataset.Tree, AutoCloseable {
    private final OutputFolder output;
    private final List<Path> files = new ArrayList<>();
    private OutputStream open = OutputStream.nullOutputStream();

    StagedFiles(Path folder, String record) throws IOException {
        output = new OutputFolder(folder, record);
    }

    /** Only the end of the path counts. */
    @Override
    public OutputStream next(String path) throws IOException {
        open.close();
        files.add(output.staging().resolve(path.substring(path.lastIndexOf('/') + 1)));
        open = Files.newOutputStream(files.getLast());
        return open;
    }

    /** With no files, it leaves no record either. */
    void publish() throws IOException {
        open.close();
        var _ = files.isEmpty() ? output.publish(List.of(), List.of()) : output.recordAndPublish(files);
    }

    @Override
    public void close() throws IOException {
        try (output) {
            open.close();
        }
    }
}
