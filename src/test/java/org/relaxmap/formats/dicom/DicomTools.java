package org.relaxmap.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.relaxmap.OutsideTool;

/** Other people's judges of our DICOM. */
public final class DicomTools {
    private DicomTools() {}

    /** The errors that dciodvfy finds in a file, which it must recognise as {@code kind}. */
    public static List<String> errors(Path file, String kind) {
        String output = OutsideTool.run("dciodvfy", file).output();
        assertThat(output.lines()).as(output).contains(kind);
        return output.lines().filter(line -> line.contains("Error")).toList();
    }

    /** Converts a folder that holds one series. */
    public static Path dcm2niix(Path series) throws IOException {
        Path folder = Files.createTempDirectory(series.getParent(), "converted");
        OutsideTool.run("dcm2niix", "-g", "i", "-b", "n", "-z", "n", "-f", "map", "-o", folder, series)
                .succeeded();
        assertThat(folder.toFile().list()).containsExactly("map.nii");
        return folder.resolve("map.nii");
    }

    /** Succeeds if {@code other} has {@code factor} times the map's values, in the same places. */
    public static OutsideTool compare(Path map, Path other, double factor, double tolerance) {
        return compare(map, other, factor, tolerance, Double.POSITIVE_INFINITY);
    }

    /** A few wild voxels of noise may saturate at the ceiling of 16 bits. */
    public static OutsideTool compare(Path map, Path other, double factor, double tolerance, double ceiling) {
        return OutsideTool.run(
                "/usr/bin/python3", "src/test/resources/dicom/same_map.py", map, other, factor, tolerance, ceiling);
    }
}
