package org.relaxmap.pipeline;

import org.relaxmap.engine.Iteration;

/** Follows a run. Any of its methods may throw to stop the run; the exception reaches the caller as it is. */
public interface Listener {
    Listener NONE = new Listener() {};

    /** Called at each new stage and iteration and up to ten times a second between, by one thread at a time. */
    default void progress(Progress progress) {}

    default void iteration(Iteration iteration) {}

    /** Called many times a second from all of the run's threads, to let it be cancelled. It must be cheap. */
    default void checkpoint() {}
}
