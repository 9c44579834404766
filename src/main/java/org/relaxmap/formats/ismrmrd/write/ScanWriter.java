package org.relaxmap.formats.ismrmrd.write;

import static org.relaxmap.formats.ismrmrd.AcquisitionField.ACQUISITION_TIME_STAMP;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.CONTRAST;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.KSPACE_ENCODE_STEP_1;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.KSPACE_ENCODE_STEP_2;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.PHASE_DIR;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.POSITION;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.READ_DIR;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SAMPLE_TIME_US;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SCAN_COUNTER;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SET;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SLICE_DIR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Scan;

/**
 * Writes a simulated {@link Scan}, which is one slab without separate calibration lines, as ISMRMRD HDF5. One contrast
 * follows another, with the echo in {@code contrast} and the flip angle in {@code set}. A file appears only when it is complete.
 *
 * @param noiseRecords may be empty. Each is [coil][sample][real, imaginary], at the dwell time of the images.
 */
public record ScanWriter(Scan scan, List<float[]> noiseRecords, Identity identity) {
    private static final int NOISE_FLAG = 19;
    private static final double DWELL_US = 10;
    private static final long TICKS_PER_SECOND = 400;
    private static final long TICKS_PER_DAY = 86_400 * TICKS_PER_SECOND;

    public ScanWriter {
        if (scan.slabs().size() > 1 || scan.slabs().getFirst().reference() != null) {
            throw new IllegalArgumentException("Only one slab, without separate calibration lines, can be written");
        }
    }

    /** Writes every flip angle to one file, for which they must share their echo times. */
    public void write(Path file) throws IOException {
        List<Excitation> excitations = scan.protocol().excitations();
        if (excitations.stream().map(Excitation::echoTimesMs).distinct().count() > 1) {
            throw new IllegalArgumentException("Flip angles with different echo times need a file each");
        }
        write(file, excitations, 0);
    }

    /** Writes one flip angle as a scan of its own. */
    public void writeExcitation(Path file, int index) throws IOException {
        List<Excitation> all = scan.protocol().excitations();
        int firstContrast = new Protocol(all.subList(0, index)).contrasts().size();
        write(file, List.of(all.get(index)), firstContrast);
    }

    private void write(Path file, List<Excitation> excitations, int firstContrast) throws IOException {
        Path partial = file.resolveSibling(file.getFileName() + ".tmp");
        try {
            try (var writer = new IsmrmrdWriter(partial, HeaderXml.of(scan, excitations, identity))) {
                addRecords(writer, excitations, firstContrast);
            }
            Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(partial);
        }
    }

    /** As Siemens counts: ticks since midnight, with the scan's zero put at noon. Zero where the time is not known. */
    private static long stamp(double seconds) {
        return Double.isNaN(seconds)
                ? 0
                : Math.floorMod(TICKS_PER_DAY / 2 + Math.round(seconds * TICKS_PER_SECOND), TICKS_PER_DAY);
    }

    private void addRecords(IsmrmrdWriter writer, List<Excitation> excitations, int firstContrast) throws IOException {
        KSpace kspace = scan.firstKSpace();
        int count = 0;
        for (float[] noise : noiseRecords) {
            writer.add(record(noise, ++count).flag(NOISE_FLAG));
        }
        Geometry encoded = scan.slabs().getFirst().encoded();
        int echoes = excitations.getFirst().echoTimesMs().size();
        float[] samples = kspace.newLine();
        for (int c = 0; c < excitations.size() * echoes; c++) {
            int contrast = firstContrast + c;
            for (int line : kspace.samplings().get(contrast).lines()) {
                int ky = line / kspace.shape().nz();
                int kz = line % kspace.shape().nz();
                kspace.read(contrast, ky, kz, samples);
                writer.add(record(samples, ++count)
                        .set(KSPACE_ENCODE_STEP_1, ky)
                        .set(KSPACE_ENCODE_STEP_2, kz)
                        .set(CONTRAST, c % echoes)
                        .set(SET, c / echoes)
                        .set(ACQUISITION_TIME_STAMP, stamp(kspace.timeSeconds(contrast, ky, kz)))
                        .set(POSITION, encoded.centreMm())
                        .set(READ_DIR, encoded.stepXMm().unit())
                        .set(PHASE_DIR, encoded.stepYMm().unit())
                        .set(SLICE_DIR, encoded.stepZMm().unit()));
            }
        }
    }

    private Acquisition record(float[] samples, int number) {
        return new Acquisition(scan.firstKSpace().coils(), samples)
                .set(SAMPLE_TIME_US, DWELL_US)
                .set(SCAN_COUNTER, number);
    }
}
