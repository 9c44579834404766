package org.relaxmap.mri;

/** What maps are made from: k-space, or images that were reconstructed elsewhere. */
public sealed interface Acquisition permits Scan, ImageScan {
    Protocol protocol();

    /** The grid of the maps. */
    Geometry geometry();

    /** Whether it is one 3-D slab, and not 2-D slices. */
    boolean isSlab();
}
