package org.relaxmap.engine;

/** The iteration moved away from the data, so there are no maps. The message is for the user. */
public final class DivergedException extends RuntimeException {
    public DivergedException(String message) {
        super(message);
    }
}
