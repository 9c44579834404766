package org.relaxmap.engine.encoding;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import org.relaxmap.numerics.Shape;

/** What arrays cost. G1 packs them into regions, so one of exactly a region, with its header, takes two. */
public record Heap(long regionBytes) {
    private static final int HEADER_BYTES = 64;

    /** Voxels times contrasts. The stages of a smaller scan leave less behind than a collection is worth. */
    private static final long LARGE_SCAN = 30_000_000;

    /**
     * Frees what the last stage left, so that the next uses the same pages. Java would not while the heap can grow, and
     * touching a new page costs more than collecting an old one.
     */
    public static void reclaim(Shape box, int contrasts) {
        if ((long) box.size() * contrasts > LARGE_SCAN) {
            System.gc();
        }
    }

    /** Other collectors have no regions, and report a size of 0. */
    public static Heap ofThisJvm() {
        var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return new Heap(
                vm == null
                        ? 0
                        : Long.parseLong(vm.getVMOption("G1HeapRegionSize").getValue()));
    }

    /** The bytes that an array of this many floats keeps from other use. */
    public double floats(double count) {
        double bytes = Float.BYTES * count + HEADER_BYTES;
        if (regionBytes == 0) {
            return bytes;
        }
        return bytes > regionBytes
                ? regionBytes * Math.ceil(bytes / regionBytes)
                : regionBytes / Math.floor(regionBytes / bytes);
    }
}
