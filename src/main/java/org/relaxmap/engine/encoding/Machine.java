package org.relaxmap.engine.encoding;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.relaxmap.numerics.Kernels;
import org.relaxmap.numerics.Parallel;

/** What a run computes with. */
public record Machine(Kernels kernels, Parallel parallel) {
    /** Scratch space, to be indexed by the worker number of a parallel loop. */
    public <T> List<T> perWorker(Supplier<T> scratch) {
        return Stream.generate(scratch).limit(parallel.threads()).toList();
    }
}
