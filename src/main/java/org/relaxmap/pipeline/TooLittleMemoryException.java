package org.relaxmap.pipeline;

/** A job needs more heap than this process may ever have. The message, which is for the user, says how much. */
public final class TooLittleMemoryException extends IllegalStateException {
    TooLittleMemoryException(long neededBytes, long heapBytes) {
        super("This job needs " + Math.ceilDiv(neededBytes, 1 << 20)
                + " MiB of memory, but the Java heap is limited to "
                + (heapBytes >> 20) + " MiB. Allow more, as in RELAXMAP_JAVA_OPTS=-Xmx" + ((neededBytes >> 30) + 1)
                + "g, or use a larger machine.");
    }
}
