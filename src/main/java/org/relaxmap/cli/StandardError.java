package org.relaxmap.cli;

import static java.lang.foreign.ValueLayout.JAVA_INT;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.util.logging.Level;
import java.util.logging.Logger;

/**
 * No option stops Java's notice of the incubator module, so bin/relaxmap starts Java with a filter on standard error.
 * A filter that stayed would put lines out of order, and could still be writing after the command has ended.
 */
final class StandardError {
    private static final int DESCRIPTOR = 2;

    private StandardError() {}

    /** Goes back to the caller's own stream, which the launcher has kept open under another number. */
    @SuppressWarnings("restricted")
    static void leaveLaunchersFilter() {
        Integer original = Integer.getInteger("relaxmap.stderr");
        if (original == null) {
            return;
        }
        try {
            Linker linker = Linker.nativeLinker();
            int _ = (int) linker.downcallHandle(
                            linker.defaultLookup().findOrThrow("dup2"),
                            FunctionDescriptor.of(JAVA_INT, JAVA_INT, JAVA_INT))
                    .invokeExact(original.intValue(), DESCRIPTOR);
        } catch (Throwable e) {
            Logger.getGlobal().log(Level.FINE, "Messages go on through the filter", e);
        }
    }
}
