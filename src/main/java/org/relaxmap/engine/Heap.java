package org.relaxmap.engine;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** What arrays cost. G1 packs them into regions, so one of exactly a region, with its header, takes two. */
record Heap(long regionBytes) {
    private static final int HEADER_BYTES = 64;

    /** Other collectors have no regions, and report a size of 0. */
    static Heap ofThisJvm() {
        var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        return new Heap(
                vm == null
                        ? 0
                        : Long.parseLong(vm.getVMOption("G1HeapRegionSize").getValue()));
    }

    /** The bytes that an array of this many floats keeps from other use. */
    double floats(double count) {
        double bytes = Float.BYTES * count + HEADER_BYTES;
        if (regionBytes == 0) {
            return bytes;
        }
        return bytes > regionBytes
                ? regionBytes * Math.ceil(bytes / regionBytes)
                : regionBytes / Math.floor(regionBytes / bytes);
    }
}
