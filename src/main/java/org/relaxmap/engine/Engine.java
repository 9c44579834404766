package org.relaxmap.engine;

import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Volume;

/** Scan in, maps out. */
public final class Engine {
    private Engine() {}

    /**
     * Reconstructs a scan.
     *
     * @param b1 the true flip angle over the nominal one, on any grid, finite and without holes; null for 1 everywhere
     * @throws org.relaxmap.mri.BadInputException if the scan cannot be reconstructed
     * @throws DivergedException if the iteration diverges
     */
    public static Reconstruction reconstruct(Scan scan, @Nullable Volume b1, Settings settings, Observer observer) {
        throw new UnsupportedOperationException("The engine is not built yet");
    }

    /** Refuses, from the sampling alone, a scan that cannot be reconstructed. Reads no samples. */
    public static void check(Scan scan) {}

    /** The heap that {@link #reconstruct} will need at its peak. Reads no samples. */
    public static long memoryBytes(Scan scan, Settings settings) {
        return scan.geometry().shape().voxels() * 1024;
    }
}
