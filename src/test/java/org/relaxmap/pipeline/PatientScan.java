package org.relaxmap.pipeline;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.relaxmap.formats.ismrmrd.write.ScanWriter;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

/** A tiny, oblique, left-handed scan with a patient in its header, for the tests of exports. */
public final class PatientScan {
    /** Options that make it quick, for tests that do not judge the maps. */
    public static final String QUICK = "\"method\": \"lsq\", \"maxIterations\": 2";

    private static final Simulation SIMULATION = new Simulation(TinyScan.SCENARIO.withOblique(true));
    private static final Scan SCAN = leftHanded(SIMULATION.scan());

    private PatientScan() {}

    public static Path write(Path file, Identity identity) {
        try {
            new ScanWriter(SCAN, List.of(), identity).write(file);
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Writes b1.nii.gz, without which a T1 map is not judged good. */
    public static Path writeB1(Path folder) {
        try {
            Path whole = Files.createDirectories(folder.resolve("simulation"));
            return Files.move(TinyScan.write(SIMULATION, whole, false).b1(), folder.resolve("b1.nii.gz"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The files of an export, by their paths. */
    public static Map<String, byte[]> unzip(InputStream zip) throws IOException {
        Map<String, byte[]> files = new LinkedHashMap<>();
        try (var entries = new ZipInputStream(zip)) {
            for (ZipEntry entry = entries.getNextEntry(); entry != null; entry = entries.getNextEntry()) {
                files.put(entry.getName(), entries.readAllBytes());
            }
        }
        return files;
    }

    public static Map<String, byte[]> unzip(Path zip) throws IOException {
        return unzip(Files.newInputStream(zip));
    }

    private static Scan leftHanded(Scan scan) {
        Slab slab = scan.slabs().getFirst();
        var mirrored = new Slab(mirrored(slab.encoded()), slab.kspace(), slab.reference());
        return new Scan(scan.protocol(), mirrored(scan.geometry()), List.of(mirrored), scan.noise());
    }

    private static Geometry mirrored(Geometry grid) {
        return Geometry.centredAt(
                grid.shape(),
                grid.centreMm(),
                grid.stepXMm(),
                grid.stepYMm(),
                grid.stepZMm().times(-1));
    }
}
