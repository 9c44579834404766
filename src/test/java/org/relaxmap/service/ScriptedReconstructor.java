package org.relaxmap.service;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Plan;
import org.relaxmap.service.jobs.Reconstructor;
import org.springframework.context.annotation.Primary;

/** Runs a {@link Script} when it is given one, and the real pipeline for anything else. */
@Primary
class ScriptedReconstructor extends Reconstructor {
    private static final Map<String, Finding.Severity> JUDGED = Map.of(
            Script.GOOD_FILE,
            Finding.Severity.NOTE,
            Script.UNUSABLE_FILE,
            Finding.Severity.UNUSABLE,
            Script.DOUBTFUL_FILE,
            Finding.Severity.DOUBTFUL);

    @Override
    public Plan check(Inputs inputs, Options options) {
        return Script.in(inputs).map(Script::plan).orElseGet(() -> super.check(inputs, options));
    }

    @Override
    public Outcome run(Inputs inputs, Options options, Path outDir, int threads, Listener listener) {
        Optional<Script> script = Script.in(inputs);
        try {
            Outcome outcome = script.isPresent()
                    ? script.get().run(outDir, listener)
                    : super.run(inputs, options, outDir, threads, listener);
            Finding.Severity severity = JUDGED.get(inputs.kspace().getFirst().name());
            return severity != null
                    ? new Outcome(
                            outcome.files(),
                            outcome.convergence(),
                            outcome.warnings(),
                            outcome.stageSeconds(),
                            outcome.protocol(),
                            outcome.identity(),
                            List.of(Finding.of(FindingKind.RESTLESS, severity, "Scan again.")
                                    .with("shiftMm", 7.5)),
                            outcome.tissues())
                    : outcome;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
