package org.relaxmap.service.jobs;

import java.nio.file.Path;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Listener;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Outcome;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.pipeline.Plan;
import org.springframework.stereotype.Component;

/** The service's one door to the pipeline, where tests can put a run that stalls or fails on demand. */
@Component
public class Reconstructor {
    public Plan check(Inputs inputs, Options options) {
        return Pipeline.check(inputs, options);
    }

    public Outcome run(Inputs inputs, Options options, Path outDir, int threads, Listener listener) {
        return Pipeline.run(inputs, options, outDir, threads, listener);
    }
}
