package org.relaxmap.pipeline;

import org.jspecify.annotations.Nullable;

/**
 * How far a run has come.
 *
 * @param stage "opening", then the engine's stages, then "writing"
 * @param iteration how many have finished
 * @param fraction the expected share of the whole running time that has passed; it never falls, and ends at 1
 * @param etaSeconds the time left; null while it cannot be judged: until two iterations have been timed, and in the last seconds
 */
public record Progress(
        String stage,
        int iteration,
        double fraction,
        @Nullable Double etaSeconds) {}
