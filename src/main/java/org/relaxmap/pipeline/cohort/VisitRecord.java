package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.formats.bids.ScanName;
import tools.jackson.databind.json.JsonMapper;

/**
 * visit.json, which lies with a visit's results and says how far the visit has come.
 *
 * @param made what the results beside it were made from; null before there are any
 * @param folders those of the dataset that hold its maps
 * @param problem why the dataset lacks its maps; null if it has them
 */
record VisitRecord(
        ScanName name,
        @Nullable Made made,
        List<String> folders,
        @Nullable String problem) {
    private static final String NAME = "visit.json";

    /**
     * @param stamp a hash of the version, the options, and the inputs' names, sizes and times
     * @param content the same with the inputs' checksums, which is needed only if the stamp differs
     * @param report the checksum of the report, which vouches for the other results
     * @param levels by the name of each map that the page shows
     */
    record Made(String stamp, String content, String report, Map<String, VisitPictures.Level> levels) {}

    static Optional<VisitRecord> in(Path job) throws IOException {
        return OutputFolder.intactRun(job, NAME).map(json -> JsonMapper.shared().treeToValue(json, VisitRecord.class));
    }

    VisitRecord failed(String why) {
        return new VisitRecord(name, made, List.of(), why);
    }

    void save(Path job) throws IOException {
        try (var output = new OutputFolder(job, NAME)) {
            JsonMapper.shared().writeValue(output.staging().resolve(NAME), this);
            output.recordAndPublish(List.of());
        }
    }
}
