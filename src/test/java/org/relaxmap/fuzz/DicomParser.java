package org.relaxmap.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.relaxmap.formats.dicom.DicomFiles;
import org.relaxmap.formats.dicom.ScannerSeries;
import org.relaxmap.mri.Geometry;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.b1.B1Series;
import org.relaxmap.simulation.Scenario;

/** Reads a DICOM file as a job reads its B1 series. */
record DicomParser(Path folder) implements Parser {
    @Override
    public List<byte[]> seeds() throws IOException {
        Geometry grid = Scenario.of(new Shape(4, 3, 2), 1).withOblique(true).geometry();
        var series = new ScannerSeries(grid, 1, "FLIP ANGLE MAP", 80, 5000).protocol("alTR[0] = 25000");
        return List.of(
                Files.readAllBytes(series.classic(folder, _ -> 800).getFirst()),
                Files.readAllBytes(series.enhanced(folder, _ -> 800)));
    }

    @Override
    public boolean accepts(byte[] input) throws IOException {
        Path file = Files.write(folder.resolve("b1"), input);
        return Parser.givesResult(() -> {
            var dicom = new DicomFiles();
            dicom.add(file, "b1");
            return B1Series.in(dicom.stacks()).stacks().stream()
                    .flatMap(stack -> stack.volumes().stream())
                    .allMatch(volume -> NiftiParser.isSound(volume.geometry()));
        });
    }
}
