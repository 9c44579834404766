package org.relaxmap.engine;

/** Follows a reconstruction. Any of its methods may throw to stop the run; the exception reaches the caller as it is. */
public interface Observer {
    Observer NONE = new Observer() {};

    /**
     * Called often, from any of the run's threads but by one at a time.
     *
     * @param stage "surveying", "correcting", "calibrating", "reading", "initialising", a stage of the method, or "fitting"
     * @param fraction the expected share of the engine's whole running time that has passed; it never falls
     */
    default void progress(String stage, double fraction) {}

    /** The engine's time left, at the pace that it has measured. Called before {@link #progress}, from the second iteration on. */
    default void secondsLeft(double seconds) {}

    default void iteration(Iteration iteration) {}

    /** Called many times a second from all of the run's threads, to let it be cancelled. It must be cheap. */
    default void checkpoint() {}
}
