package org.relaxmap.pipeline;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.relaxmap.formats.bids.BidsDataset;
import org.relaxmap.formats.bids.Derivation;
import org.relaxmap.formats.bids.ScanName;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.formats.dicom.Instance;
import org.relaxmap.formats.dicom.Provenance;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Verdict;
import org.relaxmap.pipeline.results.ExportZip;
import org.relaxmap.pipeline.results.ProtocolSummary;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.ResultNames;

/** A finished job's result files as DICOM and as BIDS. It holds one map in memory at a time. */
public final class Exports {
    public static final String DICOM_ZIP = ResultNames.DICOM_ZIP;
    public static final String BIDS_ZIP = ResultNames.BIDS_ZIP;

    /** Gives a result's file by its name. */
    public interface Source {
        Path file(String name) throws IOException;
    }

    private final UUID jobId;
    private final Instant finished;
    private final Source source;
    private final Report report;

    /** The same id and time give the same UIDs and the same bytes. */
    public Exports(UUID jobId, Instant finished, Source source) throws IOException {
        this.jobId = jobId;
        this.finished = finished;
        this.source = source;
        report = Report.read(source.file(ResultNames.REPORT));
    }

    /** Empty for a job from before jobs were judged. */
    public Optional<Verdict> verdict() {
        return Optional.ofNullable(report.quality()).map(Report.Quality::asVerdict);
    }

    /** Empty for a scan that gave only images. */
    public List<MapKind> maps() {
        return Stream.of(MapKind.values())
                .filter(kind -> report.lists(ResultNames.of(kind)))
                .toList();
    }

    /** @param identity from {@link ExportOptions#identity} */
    public List<Instance> series(MapKind kind, DicomFormat format, Identity identity) throws IOException {
        var provenance = new Provenance(
                jobId, finished, report.version(), report.method(), verdict().orElse(null), caveats());
        return format.series(
                kind, Nifti.read(source.file(ResultNames.of(kind))), new DicomIdentity(identity), provenance);
    }

    /** Leaves {@code out} open, and after a failure without the directory that would make it a valid zip file. */
    public void writeDicomZip(OutputStream out, DicomFormat format, Identity identity) throws IOException {
        var zip = new ExportZip(out, finished);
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
        var zip = new ExportZip(out, finished);
        String subject =
                Objects.requireNonNullElse(options.subject(), jobId.toString().replace("-", ""));
        BidsDataset.describe(zip::next, report.version());
        writeBids(zip::next, new ScanName(subject, options.session(), List.of()));
        zip.finish();
    }

    /** The scan's own part of a dataset. */
    public void writeBids(BidsDataset.Tree tree, ScanName name) throws IOException {
        var dataset = new BidsDataset(tree, name, derivation());
        for (MapKind kind : maps()) {
            dataset.addMap(kind, source.file(ResultNames.of(kind)));
            if (report.lists(ResultNames.errorOf(kind))) {
                dataset.addError(kind, source.file(ResultNames.errorOf(kind)));
            }
        }
        if (report.lists(ResultNames.MASK)) {
            dataset.addMask(source.file(ResultNames.MASK));
        }
        if (report.lists(ResultNames.B1)) {
            dataset.addB1(source.file(ResultNames.B1));
        }
        if (report.lists(ResultNames.CLASSES)) {
            dataset.addTissueClasses(source.file(ResultNames.CLASSES));
        }
    }

    private Derivation derivation() {
        Report.ScannerModel scanner = report.scanner();
        return new Derivation(
                report.method().equals(Report.IMAGE_FIT) ? null : report.method(),
                report.protocol().contrasts().stream()
                        .map(ProtocolSummary.SampledContrast::asContrast)
                        .toList(),
                scanner.vendor(),
                scanner.model(),
                scanner.fieldStrengthT(),
                caveats());
    }

    /**
     * In our own words, since the report's warnings may quote a file's name. A job that was not judged gets no word on
     * its verdict, as its instances must stay the same as those that archives already hold.
     */
    private List<String> caveats() {
        List<String> caveats = new ArrayList<>();
        if (report.quality() != null) {
            caveats.add(report.quality().summary());
        }
        if (maps().contains(MapKind.T1)
                && !report.b1Corrected()
                && (report.quality() == null || !report.quality().estimatedB1())) {
            caveats.add("T1 and proton density are not corrected for B1.");
        }
        if (!report.convergence().converged()) {
            caveats.add("The reconstruction did not converge.");
        }
        if (!report.warnings().isEmpty()) {
            caveats.add("Read the warnings in the job's report.");
        }
        return caveats;
    }
}
