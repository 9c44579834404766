package org.relaxmap.fuzz;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;

/** Reads a volume as a job reads its B1 map: with a bound on the voxels that are kept. */
record NiftiParser(Path folder) implements Parser {
    private static final int KEPT_VOXELS = 1 << 18;

    @Override
    public List<byte[]> seeds() throws IOException {
        Volume volume = Volume.zeros(
                Scenario.of(new Shape(4, 3, 2), 1).withOblique(true).geometry());
        Arrays.fill(volume.values(), 1.1f);
        Path file = folder.resolve("b1");
        Nifti.write(file, volume, "B1");
        byte[] zipped = Files.readAllBytes(file);
        try (var plain = new GZIPInputStream(new ByteArrayInputStream(zipped))) {
            return List.of(zipped, plain.readAllBytes());
        }
    }

    @Override
    public boolean accepts(byte[] input) throws IOException {
        Path file = Files.write(folder.resolve("b1"), input);
        return Parser.givesResult(() -> isSound(
                Nifti.read(file, "b1", KEPT_VOXELS, 2).volumes().getFirst().geometry()));
    }

    static boolean isSound(Geometry grid) {
        double voxel = grid.signedVoxelVolumeMm3();
        return voxel != 0 && Double.isFinite(voxel + grid.originMm().length());
    }
}
