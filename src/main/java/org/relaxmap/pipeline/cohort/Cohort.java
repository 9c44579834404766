package org.relaxmap.pipeline.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.OutputFolder;
import org.relaxmap.formats.bids.BidsDataset;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Verdict;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.pipeline.Version;

/** The visits of a BIDS dataset, and the derivative dataset that is made of them. One visit is in memory at a time. */
public final class Cohort {
    /** The folder of the output that holds each visit's whole results. */
    static final String JOBS = "jobs";

    private static final String TABLE = "tissues.tsv";
    private static final String PAGE = "index.html";
    private static final String IGNORED = ".bidsignore";
    private static final String RECORD = ".relaxmap.json";
    private static final String DESCRIPTION_RECORD = ".relaxmap_description.json";
    private static final Set<String> DESCRIPTION = Set.of("dataset_description.json", "README", IGNORED);

    /**
     * How the user is kept informed.
     *
     * @param wording of what a visit threw
     */
    public record Voice(Consumer<String> say, Consumer<String> warn, Function<Throwable, String> wording) {}

    /** How many of the visits could not be made into maps, and how many gave unusable ones. */
    public record Tally(int failed, int unusable) {}

    private final Path bids;
    private final Path out;
    private final Voice voice;

    public Cohort(Path bids, Path out, Voice voice) throws IOException {
        if (Files.exists(bids) && Files.exists(out) && Files.isSameFile(bids, out)) {
            throw new BadInputException("The output folder is the dataset itself. Choose another, such as "
                    + bids.resolve("derivatives/relaxmap") + ".");
        }
        this.bids = bids;
        this.out = out;
        this.voice = voice;
    }

    /** @param participants labels, with or without "sub-"; empty for all */
    private List<Visit> visits(List<String> participants) {
        var folder = new BidsFolder(bids, voice.warn);
        Set<String> all = folder.subjects();
        Set<String> chosen = participants.stream()
                .map(label -> label.strip().replaceFirst("^sub-", ""))
                .collect(Collectors.toCollection(TreeSet::new));
        for (String label : chosen) {
            if (!all.contains(label)) {
                throw new BadInputException(bids + " has no participant " + Notes.quoted(label)
                        + ". Give the label as it follows \"sub-\" in a folder's name.");
            }
        }
        List<Visit> visits = (chosen.isEmpty() ? all : chosen)
                .stream().flatMap(subject -> folder.visitsOf(subject).stream()).toList();
        if (visits.isEmpty()) {
            throw new BadInputException(
                    "No scan was found in " + bids
                            + ". A cohort needs VFA, MEGRE or MPM images in sub-*/[ses-*/]anat, or raw data in sourcedata/sub-*/[ses-*/].");
        }
        Set<String> stems = visits.stream().map(visit -> visit.name().stem()).collect(Collectors.toSet());
        for (Path job : BidsFolder.entries(out.resolve(JOBS))) {
            String stem = String.valueOf(job.getFileName());
            if (chosen.isEmpty() && stem.startsWith("sub-") && !stems.contains(stem)) {
                voice.warn.accept(stem + " is no longer in the dataset. It stays in the results until you remove " + job
                        + " and its maps.");
            }
        }
        return visits;
    }

    /** Says what {@link #run} would take and do, and writes nothing. */
    public void list(List<String> participants, Options options) {
        List<Visit> visits = visits(participants);
        voice.say.accept("Found " + Notes.count(visits.size(), "scan") + ".");
        for (Visit visit : visits) {
            String stem = visit.name().stem();
            try {
                Visit.Job job = visit.job().apply(options);
                var _ = Pipeline.check(job.inputs(), job.options());
                voice.say.accept(stem + (new VisitJob(visit.name(), out).isDone(job) ? ": up to date" : ": to do"));
                job.account().forEach(line -> voice.say.accept("  " + line));
            } catch (IOException | RuntimeException e) {
                voice.say.accept(stem + ": would fail\n  " + voice.wording.apply(e));
            }
        }
    }

    /** Does the visits that are missing or changed. One that fails is noted, and the rest go on. */
    public Tally run(List<String> participants, Options options, int threads, Listener listener) throws IOException {
        List<Visit> visits = visits(participants);
        prepare();
        int failed = 0;
        int unusable = 0;
        int number = 0;
        for (Visit visit : visits) {
            number++;
            String title = visit.name().stem() + " (" + number + " of " + visits.size() + ")";
            var work = new VisitJob(visit.name(), out);
            try {
                Visit.Job job = visit.job().apply(options);
                boolean done = work.isDone(job);
                Verdict verdict = Objects.requireNonNull(work.finish(job, done, threads, listener))
                        .asVerdict();
                unusable += verdict == Verdict.UNUSABLE ? 1 : 0;
                voice.say.accept(title + ": " + verdict.id() + (done ? ", up to date" : ""));
            } catch (IOException | RuntimeException | OutOfMemoryError e) {
                failed++;
                String why = voice.wording.apply(e);
                voice.say.accept(title + ": failed. " + why);
                note(work, visit, why);
            }
        }
        return new Tally(failed, unusable);
    }

    /** Refuses a folder that is in the way before any work, and makes it a dataset that an interruption leaves valid. */
    private void prepare() throws IOException {
        OutputFolder.prepare(out, RECORD, _ -> false);
        try (var _ = lock()) {
            OutputFolder.prepare(out, RECORD, Set.of(TABLE, PAGE, RECORD)::contains);
            // A study adds its authors and its licence to these.
            boolean edited = hasResults()
                    && OutputFolder.intactRun(out, DESCRIPTION_RECORD).isEmpty()
                    && DESCRIPTION.stream().allMatch(name -> Files.exists(out.resolve(name)));
            if (!edited) {
                try (var files = new StagedFiles(out, DESCRIPTION_RECORD)) {
                    BidsDataset.describe(files, Version.current());
                    files.next(IGNORED)
                            .write(String.join("\n", JOBS, TABLE, PAGE, ".relaxmap*", "")
                                    .getBytes(UTF_8));
                    files.publish();
                }
            }
        }
    }

    private void note(VisitJob work, Visit visit, String why) {
        try {
            work.fail(visit.anonymous().apply(why));
        } catch (IOException | RuntimeException e) {
            voice.warn.accept("The failure could not be noted, so the table may be wrong about "
                    + visit.name().stem() + ". " + voice.wording.apply(e));
        }
    }

    /** Writes the table and the page of all visits that the output holds, and returns their paths. */
    public List<Path> summarise() throws IOException {
        try (var _ = lock();
                var files = new StagedFiles(out, RECORD)) {
            List<VisitSummary> visits = new ArrayList<>();
            for (Path job : BidsFolder.entries(out.resolve(JOBS))) {
                VisitRecord.in(job).ifPresent(record -> visits.add(VisitSummary.of(job, record)));
            }
            OutputStream table = files.next(TABLE);
            table.write(VisitSummary.HEADER.getBytes(UTF_8));
            for (VisitSummary visit : visits) {
                table.write(visit.lines().getBytes(UTF_8));
            }
            new CohortPage(visits).write(new BufferedWriter(new OutputStreamWriter(files.next(PAGE), UTF_8)));
            files.publish();
        }
        return List.of(out.resolve(TABLE), out.resolve(PAGE));
    }

    /** Whether any run has begun in the output. */
    public boolean hasResults() {
        return OutputFolder.holdsRun(out, DESCRIPTION_RECORD);
    }

    /** Runs of different participants may share the output, and take turns at its top. */
    private FileChannel lock() throws IOException {
        FileChannel channel = FileChannel.open(out.resolve(".relaxmap.lock"), CREATE, WRITE);
        try {
            var _ = channel.lock();
        } catch (IOException unsupported) {
            // Some clusters' file systems have no locks. Publishing is still whole, or is refused.
        }
        return channel;
    }
}
