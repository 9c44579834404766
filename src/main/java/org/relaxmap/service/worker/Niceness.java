package org.relaxmap.service.worker;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets requests, heartbeats and the JIT compiler go ahead of a reconstruction, which still gets all the time that they
 * leave. On Linux, Java's thread priorities do nothing, but each thread has a nice value that its children inherit.
 */
final class Niceness {
    private static final Logger LOG = LoggerFactory.getLogger(Niceness.class);
    private static final int PRIO_PROCESS = 0;
    private static final int CALLER = 0;
    private static final int NICE = 10;

    private Niceness() {}

    /** Elsewhere than on Linux the same call would slow the whole process, so nothing is done. */
    @SuppressWarnings("restricted")
    static void lowerThisThread() {
        if (!"Linux".equals(System.getProperty("os.name"))) {
            return;
        }
        try {
            Linker linker = Linker.nativeLinker();
            // It is refused only if the thread is nicer already.
            int _ = (int) linker.downcallHandle(
                            linker.defaultLookup().findOrThrow("setpriority"),
                            FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT, JAVA_INT))
                    .invokeExact(PRIO_PROCESS, CALLER, NICE);
        } catch (Throwable e) {
            LOG.debug("Reconstructing at normal priority: {}", e.toString());
        }
    }
}
