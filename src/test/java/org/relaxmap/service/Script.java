package org.relaxmap.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import org.relaxmap.engine.Convergence;
import org.relaxmap.engine.Iteration;
import org.relaxmap.mri.Identity;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Plan;
import org.relaxmap.pipeline.Progress;
import org.relaxmap.pipeline.ResultFile;

/**
 * Stands in for a scan, so that a test decides how long its job runs and how it ends. It reports two iterations, waits
 * while it is held, reports a third, and gives two small results that are not real maps.
 */
public final class Script {
    public static final byte[] MAP = "0123456789 stand in for a map".getBytes(UTF_8);
    public static final String PATIENT = "Müller^Jörg";

    /** A k-space file of this name, scripted or real, is judged unusable. */
    public static final String UNUSABLE_FILE = "unusable.h5";

    /** Likewise, so that a test of deliveries does not rest on how a tiny scan is judged. */
    public static final String GOOD_FILE = "good.h5";

    public static final String DOUBTFUL_FILE = "doubtful.h5";

    private static final Map<String, Script> ALL = new ConcurrentHashMap<>();

    private final String token = "script " + UUID.randomUUID();
    private final AtomicInteger starts = new AtomicInteger();
    private final AtomicInteger running = new AtomicInteger();
    private final Queue<Runnable> endings = new ConcurrentLinkedQueue<>();
    private volatile boolean held;
    private volatile boolean deaf;
    private volatile long memoryBytes = 1 << 20;

    public Script() {
        ALL.put(token, this);
    }

    public Script held() {
        held = true;
        return this;
    }

    /** Its first run ignores checkpoints, like a worker that is frozen. */
    public Script deaf() {
        deaf = true;
        return this;
    }

    public Script needing(long mebibytes) {
        memoryBytes = mebibytes << 20;
        return this;
    }

    /** Each ending, which may throw, is used by one run just before it would succeed. */
    public Script endingWith(Runnable ending) {
        endings.add(ending);
        return this;
    }

    public void release() {
        held = false;
    }

    public int starts() {
        return starts.get();
    }

    public int running() {
        return running.get();
    }

    /** The content of the k-space file that selects this script. */
    public byte[] bytes() {
        return token.getBytes(UTF_8);
    }

    public Form form() {
        return new Form().file("kspace", "scan.h5", bytes());
    }

    static Optional<Script> in(Inputs inputs) {
        try (InputStream in = Files.newInputStream(inputs.kspace().getFirst().path())) {
            return Optional.ofNullable(ALL.get(new String(in.readNBytes(43), UTF_8)));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Plan plan() {
        return new Plan(memoryBytes, null, List.of(), identity());
    }

    Outcome run(Path out, Listener listener) throws IOException, InterruptedException {
        int start = starts.incrementAndGet();
        running.incrementAndGet();
        try {
            iterate(listener, 1);
            iterate(listener, 2);
            while (held) {
                if (!deaf || start > 1) {
                    listener.checkpoint();
                }
                Thread.sleep(10);
            }
            iterate(listener, 3);
            Optional.ofNullable(endings.poll()).ifPresent(Runnable::run);
            Files.write(Files.createDirectories(out).resolve("T1map.nii.gz"), MAP);
            Files.writeString(out.resolve("report.json"), "{\"start\": " + start + "}");
            return new Outcome(
                    List.of(new ResultFile("T1map.nii.gz", 0, ""), new ResultFile("report.json", 0, "")),
                    new Convergence(true, 0.001, 3, "It was scripted to."),
                    List.of("These are not real maps."),
                    Map.of("iterating", 0.25),
                    null,
                    identity(),
                    List.of(),
                    List.of());
        } finally {
            running.decrementAndGet();
        }
    }

    private static void iterate(Listener listener, int number) {
        listener.iteration(new Iteration(number, "iterating", 0.1 / number, 0.2, 1.1, List.of(2.5)));
        listener.progress(new Progress("iterating", number, number / 4.0, 4.0 - number));
    }

    private static Identity identity() {
        return new Identity(PATIENT, "P-4711", null, null, null, null, null, null, null, null, null, null, null);
    }
}
