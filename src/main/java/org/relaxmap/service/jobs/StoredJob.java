package org.relaxmap.service.jobs;

import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import jakarta.persistence.Transient;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Convergence;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Verdict;
import org.relaxmap.pipeline.ExportOptions;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Plan;
import org.relaxmap.pipeline.Progress;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.web.ApiProblem;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A job's row. It is changed only while it is locked, and other packages only read it. */
@Entity
@Table(name = "job")
@SuppressWarnings("UnusedVariable") // Some columns are read only by SQL.
public class StoredJob {
    static final String QUEUED_STAGE = "queued";

    @Id
    private UUID id;

    @Column(insertable = false, updatable = false)
    private long seq;

    private String client;

    @Enumerated(EnumType.STRING)
    private JobState state;

    private int priority;
    private int precedence;
    private Instant dueAt;
    private int attempt;
    private int attemptsUsed;
    private long memoryBytes;
    private long storedBytes;
    private @Nullable String idempotencyKey;
    private @Nullable String fingerprint;
    private String options;

    /** A status needs them twice, and a list holds 50 of those. */
    @Transient
    private @Nullable ExportOptions exportOptions;

    @Convert(converter = JsonColumn.OfInputs.class)
    private List<JobInput> inputs;

    private boolean inputsErased;
    private String identity;
    private boolean identityApart;
    private @Nullable String label;
    private boolean sentByHand;
    private String stage;
    private int iteration;
    private double fraction;
    private @Nullable Double etaSeconds;

    @Convert(converter = JsonColumn.OfConvergence.class)
    private @Nullable Convergence convergence;

    @Convert(converter = JsonColumn.OfWarnings.class)
    private List<String> warnings;

    @Convert(converter = JsonColumn.OfProblem.class)
    private @Nullable ApiProblem error;

    @Convert(converter = JsonColumn.OfResults.class)
    private List<JobResult> results;

    private @Nullable String quality;

    @Enumerated(EnumType.STRING)
    private @Nullable Verdict verdict;

    private long earlierEvents;
    private Instant createdAt;
    private @Nullable Instant startedAt;
    private @Nullable Instant finishedAt;

    protected StoredJob() {}

    StoredJob(NewJob given) {
        Plan plan = given.plan();
        this.id = given.id();
        this.client = given.client().name();
        this.state = JobState.QUEUED;
        this.priority = given.priority();
        this.precedence = given.precedence();
        this.createdAt = now();
        this.dueAt = createdAt;
        this.memoryBytes = plan.memoryBytes();
        this.storedBytes = given.bytes();
        this.idempotencyKey = given.idempotencyKey();
        this.fingerprint = given.fingerprint();
        this.identityApart = given.identityApart();
        this.options = identityApart
                ? withoutPatient(given.options())
                : given.options().toJson();
        this.label = given.label();
        this.inputs = given.inputs();
        this.identity = JsonMapper.shared().writeValueAsString(identityApart ? Identity.UNKNOWN : plan.identity());
        this.stage = QUEUED_STAGE;
        this.warnings = plan.warnings();
        this.results = List.of();
    }

    private static String withoutPatient(Options options) {
        var json = (ObjectNode) JsonMapper.shared().readTree(options.toJson());
        return json.remove(List.of("patient", "study")).toString();
    }

    /** To the database's precision, so that a time reads the same before and after it is stored. */
    static Instant now() {
        return Instant.now().truncatedTo(ChronoUnit.MICROS);
    }

    void start() {
        state = JobState.RUNNING;
        attempt++;
        attemptsUsed++;
        stage = "opening";
        startedAt = now();
    }

    /** Forgets the attempt's progress. The job keeps its place in the queue unless it is to wait. */
    void requeue(boolean refundAttempt, String waitingStage, Duration wait) {
        state = JobState.QUEUED;
        attemptsUsed -= refundAttempt ? 1 : 0;
        dueAt = wait.isZero() ? dueAt : now().plus(wait);
        earlierEvents += iteration;
        stage = waitingStage;
        iteration = 0;
        fraction = 0;
        etaSeconds = null;
        startedAt = null;
    }

    void succeed(Outcome outcome, List<JobResult> files) {
        end(JobState.SUCCEEDED, null);
        stage = "done";
        fraction = 1;
        etaSeconds = 0.0;
        convergence = outcome.convergence();
        warnings = outcome.warnings();
        verdict = outcome.verdict();
        quality = JsonMapper.shared().writeValueAsString(Report.Quality.of(outcome.findings()));
        if (!identityApart) {
            identity = JsonMapper.shared().writeValueAsString(outcome.identity());
        }
        results = List.copyOf(files);
        storedBytes += files.stream().mapToLong(JobResult::size).sum();
    }

    void end(JobState last, @Nullable ApiProblem cause) {
        state = last;
        error = cause;
        etaSeconds = null;
        finishedAt = now();
    }

    void warn(String warning) {
        warnings = Stream.concat(warnings.stream(), Stream.of(warning)).toList();
    }

    void eraseInputs() {
        inputsErased = true;
        storedBytes = results.stream().mapToLong(JobResult::size).sum();
    }

    void markSentByHand() {
        sentByHand = true;
    }

    boolean isRunning(int expectedAttempt) {
        return state == JobState.RUNNING && attempt == expectedAttempt;
    }

    /** The stored files that it names. */
    List<String> keys() {
        Stream<String> given = Stream.concat(
                inputs.stream().map(JobInput::key), identityApart ? Stream.of(JobKeys.identity(id)) : Stream.empty());
        return Stream.concat(
                        inputsErased ? Stream.empty() : given, results.stream().map(JobResult::key))
                .toList();
    }

    public UUID id() {
        return id;
    }

    public Client client() {
        return new Client(client);
    }

    public JobState state() {
        return state;
    }

    public Options options() {
        return Options.parse(options);
    }

    public ExportOptions exportOptions() {
        if (exportOptions == null) {
            exportOptions = ExportOptions.in(options);
        }
        return exportOptions;
    }

    /** From the scan's header. Other packages ask {@link PatientDetails}. */
    Identity identity() {
        return JsonMapper.shared().readValue(identity, Identity.class);
    }

    boolean identityApart() {
        return identityApart;
    }

    /** The client's own text, which may name a patient. */
    public @Nullable String label() {
        return label;
    }

    /** Whether it may have deliveries that its options did not ask for. */
    public boolean sentByHand() {
        return sentByHand;
    }

    /** Empty until the job has succeeded. */
    public List<JobResult> results() {
        return results;
    }

    public Optional<JobResult> result(String name) {
        return results.stream().filter(result -> result.name().equals(name)).findFirst();
    }

    public @Nullable Convergence convergence() {
        return convergence;
    }

    /** Empty until the job has succeeded, and for one that a version without verdicts ran. */
    public Optional<Verdict> verdict() {
        return Optional.ofNullable(verdict);
    }

    /** The verdict with its findings, as the report has them. */
    public Optional<String> qualityJson() {
        return Optional.ofNullable(quality);
    }

    /** Its detail may quote a file's name, and so a patient's. */
    public @Nullable ApiProblem error() {
        return error;
    }

    public Instant createdAt() {
        return createdAt;
    }

    public @Nullable Instant finishedAt() {
        return finishedAt;
    }

    /** The heap that the job will need, as estimated from its headers. */
    public long memoryBytes() {
        return memoryBytes;
    }

    /** The starts that count towards its limit. */
    public int attemptsUsed() {
        return attemptsUsed;
    }

    /** Rises with each job that is submitted. */
    public long seq() {
        return seq;
    }

    public int priority() {
        return priority;
    }

    Instant dueAt() {
        return dueAt;
    }

    int attempt() {
        return attempt;
    }

    public @Nullable String fingerprint() {
        return fingerprint;
    }

    public String optionsJson() {
        return options;
    }

    public List<JobInput> inputs() {
        return inputs;
    }

    public boolean inputsErased() {
        return inputsErased;
    }

    public Progress progress() {
        return new Progress(stage, iteration, fraction, etaSeconds);
    }

    public List<String> warnings() {
        return warnings;
    }

    public @Nullable Instant startedAt() {
        return startedAt;
    }
}
