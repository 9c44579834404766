package org.relaxmap.formats.ismrmrd.records;

import java.nio.ByteBuffer;
import org.relaxmap.formats.ismrmrd.hdf5.RawFile;
import org.relaxmap.mri.BadInputException;

/** Lines are placed by their counters. A stored trajectory only serves to expose a header that wrongly says Cartesian. */
final class Trajectories {
    private static final int MAX_DIMENSIONS = 8;

    private Trajectories() {}

    static long bytes(ByteBuffer header) {
        return (long) Float.BYTES * samples(header) * dimensions(header);
    }

    /** Whether the newest record is one of the few whose trajectory is looked at. */
    static boolean isSpotChecked(RecordTable records) {
        SampleLayout readout = records.readout(records.size() - 1);
        return readout.hasTrajectory() && readout.role() == RecordRole.IMAGING && Integer.bitCount(records.size()) == 1;
    }

    /** A Cartesian line moves along one axis alone. A third dimension may be a weight, so it is not judged. */
    static void check(RawFile file, long offset, ByteBuffer header) {
        int dimensions = dimensions(header);
        if (dimensions < 2 || dimensions > MAX_DIMENSIONS) {
            return;
        }
        float[] points = new float[samples(header) * dimensions];
        file.readFloats(offset, points, points.length);
        float alongX = 0;
        float alongY = 0;
        for (int at = 0; at < points.length; at += dimensions) {
            alongX = Math.max(alongX, Math.abs(points[at] - points[0]));
            alongY = Math.max(alongY, Math.abs(points[at + 1] - points[1]));
        }
        if (Math.min(alongX, alongY) > 0.02 * Math.max(alongX, alongY)) {
            throw notCartesian("the records store read-outs that are not lines of a grid");
        }
    }

    static BadInputException notCartesian(String evidence) {
        return new BadInputException("The trajectory is non-Cartesian: " + evidence + ". Relaxmap reconstructs "
                + "Cartesian scans only; acquire one, or regrid this one with another tool. If it is Cartesian after all, "
                + "correct the file's trajectory.");
    }

    private static int samples(ByteBuffer header) {
        return header.getChar(PackedField.NUMBER_OF_SAMPLES.offset());
    }

    private static int dimensions(ByteBuffer header) {
        return header.getChar(PackedField.TRAJECTORY_DIMENSIONS.offset());
    }
}
