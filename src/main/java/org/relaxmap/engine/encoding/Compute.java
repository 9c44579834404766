package org.relaxmap.engine.encoding;

import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Parallel;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;
import org.relaxmap.numerics.transform.GaussianBlur;

/** What a run computes with. */
public record Compute(Kernels kernels, Parallel parallel) {
    /** Scratch space, to be indexed by the worker number of a parallel loop. */
    public <T> List<T> perWorker(Supplier<T> scratch) {
        return Stream.generate(scratch).limit(parallel.threads()).toList();
    }

    /** Likewise, for a loop of no more than so many items. */
    public <T> List<T> perWorker(int items, Supplier<T> scratch) {
        return Stream.generate(scratch)
                .limit(Math.min(items, parallel.threads()))
                .toList();
    }

    /** Large arrays, made on all threads, since touching new memory costs as much as a pass over it. */
    public <T> List<T> allocate(int count, Supplier<T> array) {
        var arrays = new AtomicReferenceArray<T>(count);
        parallel.forEach(count, i -> arrays.set(i, array.get()));
        return IntStream.range(0, count).mapToObj(arrays::get).toList();
    }

    /** A Gaussian blur with the same width in mm along every axis. For one thread. */
    public GaussianBlur blur(Shape box, Vec3 voxelMm, double sigmaMm) {
        return new GaussianBlur(kernels, box, sigmaMm / voxelMm.x(), sigmaMm / voxelMm.y(), sigmaMm / voxelMm.z());
    }
}
