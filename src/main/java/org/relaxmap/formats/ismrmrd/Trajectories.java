package org.relaxmap.formats.ismrmrd;

import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.StatedEncoding;

/** Lines are placed by their counters. A stored trajectory only serves to expose a header that wrongly says Cartesian. */
final class Trajectories {
    private static final int MAX_DIMENSIONS = 8;

    private Trajectories() {}

    /** Whether the newest record is one of the few whose trajectory is looked at. */
    static boolean isSpotChecked(RecordTable records) {
        SampleLayout readout = records.layout(records.size() - 1);
        return readout.hasTrajectory() && readout.role() == RecordRole.IMAGING && Integer.bitCount(records.size()) == 1;
    }

    /** A Cartesian line moves along one axis alone. A third dimension may be a weight, so it is not judged. */
    static void check(RawFile file, long offset, AcquisitionHeader header) {
        int dimensions = header.trajectoryDimensions();
        if (dimensions < 2 || dimensions > MAX_DIMENSIONS) {
            return;
        }
        float[] points = new float[header.samples() * dimensions];
        file.readFloats(offset, points, points.length);
        float alongX = 0;
        float alongY = 0;
        for (int at = 0; at < points.length; at += dimensions) {
            alongX = Math.max(alongX, Math.abs(points[at] - points[0]));
            alongY = Math.max(alongY, Math.abs(points[at + 1] - points[1]));
        }
        if (Math.min(alongX, alongY) > 0.02 * Math.max(alongX, alongY)) {
            throw StatedEncoding.notCartesian("the records store read-outs that are not lines of a grid");
        }
    }
}
