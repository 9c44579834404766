package org.relaxmap.pipeline;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.relaxmap.formats.bids.BidsDataset;
import org.relaxmap.formats.bids.Derivation;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.formats.dicom.Instance;
import org.relaxmap.formats.dicom.Provenance;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A finished job's result files as DICOM and as BIDS. It holds one map in memory at a time. */
public final class Exports {
    public static final String DICOM_ZIP = "dicom.zip";
    public static final String BIDS_ZIP = "bids.zip";

    /** The comment of our zip files. */
    static final String SIGNATURE = "Relaxmap export";

    /** Gives a result's file by its name. */
    public interface Source {
        Path file(String name) throws IOException;
    }

    private final UUID jobId;
    private final Instant finished;
    private final Source source;
    private final JsonNode report;

    /** The same id and time give the same UIDs and the same bytes. */
    public Exports(UUID jobId, Instant finished, Source source) throws IOException {
        this.jobId = jobId;
        this.finished = finished;
        this.source = source;
        report = JsonMapper.shared().readTree(Files.readAllBytes(source.file(Results.REPORT)));
    }

    /** Empty for a scan that gave only images. */
    public List<MapKind> maps() {
        return Stream.of(MapKind.values())
                .filter(kind -> has(Results.nameOf(kind)))
                .toList();
    }

    /** @param identity from {@link ExportOptions#identity} */
    public List<Instance> series(MapKind kind, DicomFormat format, Identity identity) throws IOException {
        var provenance = new Provenance(jobId, finished, text("version"), text("method"), caveats());
        return format.series(
                kind, Nifti.read(source.file(Results.nameOf(kind))), new DicomIdentity(identity), provenance);
    }

    /** Leaves {@code out} open, and after a failure without the directory that would make it a valid zip file. */
    public void writeDicomZip(OutputStream out, DicomFormat format, Identity identity) throws IOException {
        var zip = new Zip(out);
        for (MapKind kind : maps()) {
            int number = 1;
            for (Instance instance : series(kind, format, identity)) {
                instance.writeFile(zip.next(String.format(Locale.ROOT, "%s/%04d.dcm", kind.suffix(), number++)));
            }
        }
        zip.finish();
    }

    /** Like {@link #writeDicomZip}. With no label in the options, the subject is named after the job. */
    public void writeBidsZip(OutputStream out, ExportOptions options) throws IOException {
        var zip = new Zip(out);
        String subject =
                Objects.requireNonNullElse(options.subject(), jobId.toString().replace("-", ""));
        var dataset = new BidsDataset(zip::next, subject, options.session(), derivation());
        for (MapKind kind : maps()) {
            dataset.addMap(kind, source.file(Results.nameOf(kind)));
        }
        if (has(Results.MASK)) {
            dataset.addMask(source.file(Results.MASK));
        }
        if (has(Results.B1)) {
            dataset.addB1(source.file(Results.B1));
        }
        zip.finish();
    }

    private Derivation derivation() {
        List<Contrast> contrasts = report.path("protocol")
                .path("contrasts")
                .valueStream()
                .map(contrast -> new Contrast(
                        contrast.path("flipAngleDeg").doubleValue(Double.NaN),
                        contrast.path("repetitionTimeMs").doubleValue(Double.NaN),
                        contrast.path("echoTimeMs").doubleValue(Double.NaN)))
                .toList();
        JsonNode scanner = report.path("scanner");
        JsonNode field = scanner.path("fieldStrengthT");
        return new Derivation(
                text("version"),
                text("method"),
                contrasts,
                scanner.path("vendor").stringValue(null),
                scanner.path("model").stringValue(null),
                field.isNumber() ? field.doubleValue() : null,
                caveats());
    }

    /** In our own words, since the report's warnings may quote a file's name. */
    private List<String> caveats() {
        List<String> caveats = new ArrayList<>();
        if (maps().contains(MapKind.T1) && !report.path("b1Corrected").asBoolean(false)) {
            caveats.add("T1 and proton density are not corrected for B1.");
        }
        if (!report.path("convergence").path("converged").asBoolean(false)) {
            caveats.add("The reconstruction did not converge.");
        }
        if (!report.path("warnings").isEmpty()) {
            caveats.add("Read the warnings in the job's report.");
        }
        return caveats;
    }

    private boolean has(String name) {
        return report.path("results")
                .valueStream()
                .anyMatch(result -> name.equals(result.path("name").asString("")));
    }

    private String text(String field) {
        return report.path(field).asString("unknown");
    }

    private final class Zip {
        private final ZipOutputStream stream;

        Zip(OutputStream out) {
            stream = new ZipOutputStream(new BufferedOutputStream(out, 1 << 16));
            stream.setLevel(Deflater.BEST_SPEED);
            stream.setComment(SIGNATURE);
        }

        OutputStream next(String path) throws IOException {
            var entry = new ZipEntry(path);
            entry.setTimeLocal(LocalDateTime.ofInstant(finished, ZoneOffset.UTC));
            stream.putNextEntry(entry);
            return stream;
        }

        void finish() throws IOException {
            stream.finish();
            stream.flush();
        }
    }
}
