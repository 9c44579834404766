package org.relaxmap.formats.raw.kspace;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SlabPlacement;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/**
 * A series' slab, or its slices in their order in space.
 *
 * @param slices the slice counter's value for each
 * @param first where the first one lies
 * @param stepMm from one slice to the next
 */
public record SliceStack(List<Integer> slices, SlabPlacement first, Vec3 stepMm) {
    public static SliceStack of(Series series, ScanGrid grid, Notes notes) {
        Map<Integer, SlabPlacement> poses =
                grid.shape().nz() > 1 ? slabs(series, grid, notes) : poses(series, Counter.SLICE, notes);
        SlabPlacement any = poses.values().iterator().next();
        Vec3 thickness = any.slice().times(grid.z().voxelMm());
        List<Integer> numbered = List.copyOf(poses.keySet());
        if (poses.size() == 1) {
            return new SliceStack(numbered, any, thickness);
        } else if (grid.shape().nz() > 1) {
            throw new BadInputException(
                    poses.values().stream().allMatch(any::coincidesWith)
                            ? "The counter slice has " + poses.size()
                                    + " values, all of one 3-D slab, so it holds something else. "
                                    + "Name it with the option flipAngleCounter or echoCounter, or save each value in a file of its own."
                            : "The scan has " + poses.size() + " 3-D slabs, and Relaxmap reconstructs one "
                                    + "at a time. Save each value of the slice counter in a file of its own.");
        }
        ScanGrid.checkLimits(new Shape(grid.shape().nx(), grid.shape().ny(), poses.size()));
        ScanGrid.checkLimits(new Shape(grid.imageShape().nx(), grid.imageShape().ny(), poses.size()));
        if (poses.values().stream().allMatch(any::coincidesWith)) {
            notes.warn(
                    FindingKind.GEOMETRY_UNKNOWN,
                    "All " + poses.size() + " slices state the same position, so they were stacked in the order of "
                            + "their counter, without gaps. Their order and places in the result may be wrong.");
            return new SliceStack(numbered, any, thickness);
        }
        List<Map.Entry<Integer, SlabPlacement>> sorted = poses.entrySet().stream()
                .sorted(Comparator.comparingDouble(
                        e -> e.getValue().positionMm().dot(any.slice())))
                .toList();
        SlabPlacement first = sorted.getFirst().getValue();
        double spacingMm = sorted.getLast()
                        .getValue()
                        .positionMm()
                        .minus(first.positionMm())
                        .dot(any.slice())
                / (sorted.size() - 1);
        var stack = new SliceStack(
                sorted.stream().map(Map.Entry::getKey).toList(),
                first,
                first.slice().times(spacingMm));
        for (int i = 0; i < sorted.size(); i++) {
            SlabPlacement pose = sorted.get(i).getValue();
            double offMm = pose.positionMm().distanceTo(stack.centreMm(i));
            if (!pose.isParallelTo(first)
                    || offMm > Math.max(SlabPlacement.TOLERANCE_MM, 0.02 * spacingMm)
                    || spacingMm <= 0) {
                throw new BadInputException(
                        "The slices are not parallel and evenly spaced along their normal, so "
                                + "they make no single volume. The records have slice = " + Notes.numbers(numbered)
                                + ". If one is missing, "
                                + "convert the scan again; otherwise save each even stack, or each slice, in a file of its own.");
            }
        }
        notes.interpret("The " + sorted.size() + " slices were ordered by their positions, " + Notes.number(spacingMm)
                + " mm apart.");
        return stack;
    }

    /** Some writers give each partition the position of the slice that has its number. */
    private static Map<Integer, SlabPlacement> slabs(Series series, ScanGrid grid, Notes notes) {
        List<Integer> slabs = series.values(Counter.SLICE);
        if (slabs.size() > 1) {
            return poses(series, Counter.SLICE, notes);
        }
        SortedMap<Integer, SlabPlacement> partitions = poses(series, Counter.KSPACE_ENCODING_STEP_2, notes);
        SlabPlacement first = partitions.firstEntry().getValue();
        double stepMm = partitions
                        .lastEntry()
                        .getValue()
                        .positionMm()
                        .minus(first.positionMm())
                        .dot(first.slice())
                / (partitions.lastKey() - partitions.firstKey());
        IntFunction<SlabPlacement> at = number -> first.shifted(stepMm * (number - partitions.firstKey()));
        if (Math.abs(stepMm) < grid.z().voxelMm() / 4
                || !partitions.entrySet().stream()
                        .allMatch(entry -> at.apply(entry.getKey()).coincidesWith(entry.getValue()))) {
            return poses(series, Counter.SLICE, notes);
        }
        notes.interpret("Each partition states a position of its own, so the slab was centred on the middle one's.");
        int lowest = series.encoding()
                .limits(Counter.KSPACE_ENCODING_STEP_2)
                .map(StatedEncoding.CounterRange::minimum)
                .orElse(0);
        SlabPlacement centre = at.apply(lowest + grid.shape().nz() / 2);
        return Map.of(
                slabs.getFirst(),
                new SlabPlacement(
                        centre.positionMm(),
                        centre.read(),
                        centre.phase(),
                        centre.slice().times(Math.signum(stepMm)),
                        centre.table()));
    }

    private static SortedMap<Integer, SlabPlacement> poses(Series series, Counter counter, Notes notes) {
        Map<Integer, Set<SlabPlacement>> stated = new TreeMap<>();
        RecordTable.RecordColumn slice = series.records().column(counter);
        for (int record : series.imaging()) {
            stated.computeIfAbsent(slice.get(record), _ -> new HashSet<>())
                    .add(series.records().placement(record));
            Limit.PARTITIONS.check(stated.size());
        }
        SortedMap<Integer, SlabPlacement> poses = new TreeMap<>();
        stated.forEach((number, variants) -> {
            List<SlabPlacement> all = variants.stream()
                    .map(pose -> pose.inFrameOf(series.header()).completed(notes))
                    .sorted(SlabPlacement.ORDER)
                    .toList();
            if (!all.stream().allMatch(all.getFirst()::coincidesWith)) {
                throw new BadInputException(
                        "Records of one slice or slab differ in position or orientation, so its "
                                + "geometry is unknown. Number slices in the counter slice, and keep scans apart. If the "
                                + "scanner followed the head (prospective correction), give all records the first one's geometry.");
            }
            poses.put(number, all.getFirst());
        });
        return poses;
    }

    private Vec3 centreMm(int slice) {
        return first.positionMm().plus(stepMm.times(slice));
    }

    /** What differs from a stack that does not match. */
    String difference(SliceStack other) {
        double apartMm = first.positionMm().distanceTo(other.first.positionMm());
        if (slices.size() != other.slices.size()) {
            return "in the number of slices, " + slices.size() + " against " + other.slices.size();
        } else if (!first.isParallelTo(other.first)) {
            return "in orientation";
        } else if (apartMm >= SlabPlacement.TOLERANCE_MM) {
            return "in position, by " + Notes.figure(apartMm) + " mm";
        }
        return first.coincidesWith(other.first) ? "in the spacing of the slices" : "in the position of the table";
    }

    public boolean matches(SliceStack other) {
        return slices.size() == other.slices.size()
                && first.coincidesWith(other.first)
                && IntStream.range(0, slices.size())
                        .allMatch(i -> centreMm(i).distanceTo(other.centreMm(i)) < SlabPlacement.TOLERANCE_MM);
    }

    /** The grid of one slab's or slice's inverse transform. */
    public Geometry encoded(ScanGrid grid, int slice) {
        return Geometry.centredAt(
                grid.shape(),
                centreMm(slice),
                first.read().times(grid.x().voxelMm()),
                first.phase().times(grid.y().voxelMm()),
                stepMm);
    }

    public Geometry images(ScanGrid grid) {
        Shape shape = grid.imageShape();
        boolean sliced = slices.size() > 1;
        return Geometry.centredAt(
                sliced ? new Shape(shape.nx(), shape.ny(), slices.size()) : shape,
                centreMm(slices.size() / 2),
                first.read().times(grid.x().imageVoxelMm()),
                first.phase().times(grid.y().imageVoxelMm()),
                sliced ? stepMm : first.slice().times(grid.z().imageVoxelMm()));
    }
}
