package org.relaxmap.pipeline.cohort;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.formats.bids.ScanName;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.pipeline.Version;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.pipeline.results.ResultNames;

/** Brings one visit's results, and their copies in the dataset, up to date. */
final class VisitJob {
    private static final String INTERRUPTED = "Its run was interrupted. Run the cohort again.";

    private final ScanName name;
    private final Path folder;
    private final DatasetPart part;
    private VisitRecord record;

    /** Null unless the results are known to be those of today's inputs. */
    private VisitRecord.@Nullable Made current;

    private String stamp = "";
    private String content = "";

    VisitJob(ScanName name, Path out) throws IOException {
        this.name = name;
        folder = out.resolve(Cohort.JOBS).resolve(name.stem());
        part = new DatasetPart(out, name);
        record = VisitRecord.in(folder).orElse(new VisitRecord(name, null, List.of(), INTERRUPTED));
    }

    /** Compares the job with what was done, and writes nothing. It comes before {@link #finish}. */
    boolean isDone(Visit.Job job) throws IOException {
        VisitRecord.Made made = record.made();
        stamp = hash(job, file -> Files.size(file) + " " + Files.getLastModifiedTime(file));
        content = made != null && made.stamp().equals(stamp) ? made.content() : hash(job, VisitJob::sha256);
        if (made != null
                && made.content().equals(content)
                && OutputFolder.intactRun(folder, ResultNames.REPORT).isPresent()
                && made.report().equals(sha256(folder.resolve(ResultNames.REPORT)))) {
            current = new VisitRecord.Made(stamp, content, made.report(), made.levels());
        }
        return current != null && record.problem() == null && part.isIntact(record.folders());
    }

    /** @param done what {@link #isDone} said */
    Report.@Nullable Quality finish(Visit.Job job, boolean done, int threads, Listener listener) throws IOException {
        if (current == null) {
            fail(INTERRUPTED);
            if (Pipeline.run(job.inputs(), job.options(), folder, threads, listener)
                    .protocol()
                    .maps()
                    .isEmpty()) {
                throw new BadInputException(
                        "It gives no maps, which need two flip angles or two echoes. Add the rest of the scan.");
            }
            current = new VisitRecord.Made(
                    stamp, content, sha256(folder.resolve(ResultNames.REPORT)), VisitPictures.levels(folder));
            save(new VisitRecord(name, current, List.of(), INTERRUPTED));
        }
        save(new VisitRecord(name, current, done ? record.folders() : part.copyFrom(folder), null));
        return Report.read(folder.resolve(ResultNames.REPORT)).quality();
    }

    /** Maps of other inputs leave the dataset, where they would pass for today's. The job's folder keeps them. */
    void fail(String why) throws IOException {
        record = record.failed(why);
        record.save(folder);
        if (current == null) {
            part.withdraw();
        }
    }

    private void save(VisitRecord next) throws IOException {
        if (!next.equals(record)) {
            next.save(folder);
            record = next;
        }
    }

    private interface Trait {
        String of(Path file) throws IOException;
    }

    /** Folders are left out, so that the dataset may be moved. Their order stands for them. */
    private static String hash(Visit.Job job, Trait trait) throws IOException {
        List<String> lines = new ArrayList<>(List.of(
                Version.current() + " " + Version.commit(),
                job.options().withMethod(job.options().method()).toJson()));
        for (InputFile file : job.files()) {
            lines.add(file.path().getFileName() + " " + trait.of(file.path()));
        }
        return DigestUtils.sha256Hex(String.join("\n", lines));
    }

    private static String sha256(Path file) throws IOException {
        try (InputStream in = Files.newInputStream(file)) {
            return DigestUtils.sha256Hex(in);
        }
    }
}
