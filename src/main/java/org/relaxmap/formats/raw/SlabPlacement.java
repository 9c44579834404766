package org.relaxmap.formats.raw;

import java.util.Comparator;
import org.relaxmap.formats.Notes;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Vec3;

/** Where a record's slab or slice lies, in the patient's axes.
 *
 * @param table only tells whether the table has moved: in µm from Siemens, and in mm otherwise
 */
public record SlabPlacement(Vec3 positionMm, Vec3 read, Vec3 phase, Vec3 slice, Vec3 table) {
    public static final double TOLERANCE_MM = 0.1;
    private static final double DIRECTION_TOLERANCE = 1e-3;
    private static final double FARTHEST_MM = 1e4;

    /** Any total order, so that the choice among nearly equal poses does not depend on the order of the records. */
    public static final Comparator<SlabPlacement> ORDER = Comparator.comparing(SlabPlacement::toString);

    /** As the scanner's own images state it, with the table's offset, and with the table's position in mm. */
    public SlabPlacement inFrameOf(MeasurementHeader header) {
        return new SlabPlacement(
                positionMm.plus(header.tableOffsetMm()),
                read,
                phase,
                slice,
                table.times(header.isSiemens() ? 1e-3 : 1));
    }

    /** With unit directions, supplying those that the writer left out. */
    public SlabPlacement completed(Notes notes) {
        // Bruker's converter copies two components of each direction over the identity, which suits an axial scan
        // alone.
        boolean halfCopied =
                read.z() == 0 && phase.z() == 0 && slice.z() == 1 && slice.length() > 1 + DIRECTION_TOLERANCE;
        if (halfCopied || (read.length() == 0 && phase.length() == 0)) {
            notes.warn(
                    FindingKind.GEOMETRY_UNKNOWN,
                    (halfCopied
                                    ? "The records' directions lack their third component, as Bruker's converter writes them"
                                    : "The records state no orientation")
                            + ", so the read-out, phase and slice axes were laid along left, "
                            + "posterior and superior. Left and right in the result are unknown.");
            return new SlabPlacement(positionMm, new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1), table)
                    .completed(notes);
        }
        Vec3 normal = slice;
        if (normal.length() == 0) {
            notes.warn(
                    FindingKind.GEOMETRY_UNKNOWN,
                    "The records state no slice direction, so it was taken as read × phase. "
                            + "Confirm the order of the slices with a marked phantom.");
            normal = read.cross(phase);
        }
        double error = Math.abs(read.length() - 1) + Math.abs(phase.length() - 1) + Math.abs(normal.length() - 1);
        error += Math.abs(read.dot(phase)) + Math.abs(read.dot(normal)) + Math.abs(phase.dot(normal));
        if (error < 0.03 && positionMm.length() < FARTHEST_MM) {
            return new SlabPlacement(positionMm, read.unit(), phase.unit(), normal.unit(), table);
        }
        throw new BadInputException("The records' geometry is impossible: read_dir, phase_dir and slice_dir must be "
                + "perpendicular unit vectors, and position a place in the scanner, in mm. Convert the scan again.");
    }

    /** Moved along its normal. */
    public SlabPlacement shifted(double mm) {
        return new SlabPlacement(positionMm.plus(slice.times(mm)), read, phase, slice, table);
    }

    public boolean isParallelTo(SlabPlacement other) {
        return read.distanceTo(other.read) < DIRECTION_TOLERANCE
                && phase.distanceTo(other.phase) < DIRECTION_TOLERANCE
                && slice.distanceTo(other.slice) < DIRECTION_TOLERANCE;
    }

    public boolean coincidesWith(SlabPlacement other) {
        boolean tableMoved = table.distanceTo(other.table) > 1;
        return isParallelTo(other) && positionMm.distanceTo(other.positionMm) < TOLERANCE_MM && !tableMoved;
    }
}
