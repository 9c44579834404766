package org.relaxmap.formats.raw.kspace;

import java.util.List;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.SlabPlacement;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedEncoding.Extent;
import org.relaxmap.formats.raw.series.EncodingSpace;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.numerics.Shape;

/** The k-space grid of a series, and the grid of its images. */
record ScanGrid(ReadoutAxis readout, PhaseAxis ky, PhaseAxis kz, GridAxis x, GridAxis y, GridAxis z) {
    private static final double MAX_FOV_MM = 5000;
    private static final double MIN_VOXEL_MM = 1e-3;
    private static final double THICKEST_PARTITION_MM = 10;

    /** One direction of the inverse transform and of the result. */
    record GridAxis(int size, double voxelMm, int imageSize, double imageVoxelMm) {
        double fovMm() {
            return size * voxelMm;
        }

        boolean matches(GridAxis other) {
            return size == other.size
                    && imageSize == other.imageSize
                    && Math.abs(fovMm() - other.fovMm()) < SlabPlacement.TOLERANCE_MM
                    && Math.abs(imageVoxelMm - other.imageVoxelMm) * imageSize < SlabPlacement.TOLERANCE_MM;
        }
    }

    static ScanGrid of(Series series, ReadOptions options, Notes notes) {
        EncodingSpace encoding = series.encoding();
        Extent encodedX = encoding.encoded().x();
        Extent encodedY = encoding.encoded().y();
        Extent encodedZ = depth(series, options, notes);
        if (encodedX.size() == 0 || encodedY.size() == 0) {
            throw new BadInputException("The header states no encoded matrix size. Convert the scan again.");
        }
        checkLimits(new Shape(encodedX.size(), encodedY.size(), encodedZ.size()));

        List<SampleLayout> readouts = series.readouts();
        var readout = ReadoutAxis.of(readouts);
        Extent alongX = readout.extent(encodedX, encoding.recon().x(), readouts, options.bipolar(), notes);
        List<Integer> centre = options.kspaceCentre();
        Integer centreY = centre == null ? null : centre.getFirst();
        Integer centreZ = centre == null || centre.size() < 2 ? null : centre.get(1);
        var ky = PhaseAxis.of(series, Counter.KSPACE_ENCODING_STEP_1, encodedY.size(), centreY, notes);
        var kz = PhaseAxis.of(series, Counter.KSPACE_ENCODING_STEP_2, encodedZ.size(), centreZ, notes);

        checkGivenCentre(series, ky, kz, options, notes);
        boolean metres = encodedY.fovMm() > 0 && encodedY.fovMm() < 1 && encodedX.fovMm() < 2;
        if (metres) {
            notes.warn(FindingKind.HEADER_UNITS, "The header's field of view is under 1 mm, so it was read as metres.");
        }
        double unit = metres ? 1000 : 1;
        // Where the header omits oversampling and the recon space too, its matrix is what the user expects.
        Extent wantedX = encoding.recon().x().size() == 0 && alongX.fovMm() > encodedX.fovMm()
                ? encodedX
                : encoding.recon().x();
        boolean asEncodedZ =
                kz.size() == 1 || encodedZ.fovMm() != encoding.encoded().z().fovMm();
        var grid = new ScanGrid(
                readout,
                ky,
                kz,
                axis("x", alongX, wantedX, unit, notes),
                axis(
                        "y",
                        new Extent(ky.size(), encodedY.fovMm()),
                        encoding.recon().y(),
                        unit,
                        notes),
                axis(
                        "z",
                        new Extent(kz.size(), encodedZ.fovMm()),
                        asEncodedZ ? new Extent(0, 0) : encoding.recon().z(),
                        encodedZ.fovMm() < 0.5 ? unit : 1,
                        notes));
        checkLimits(grid.shape());
        checkLimits(grid.imageShape());
        return grid;
    }

    private static void checkGivenCentre(Series series, PhaseAxis ky, PhaseAxis kz, ReadOptions options, Notes notes) {
        List<Integer> stated = Stream.of(ky, kz)
                .flatMap(axis -> series.encoding().limits(axis.counter()).stream())
                .map(StatedEncoding.CounterRange::centre)
                .toList();
        if (stated.reversed().equals(options.kspaceCentre()) && !stated.equals(options.kspaceCentre())) {
            notes.doubt(
                    FindingKind.OPTION_AGAINST_HEADER,
                    "The option kspaceCentre gives the header's centre (" + Notes.numbers(stated)
                            + ") in another order, and was used. It takes the line first, then the partition: reorder it, or leave it out.");
        }
    }

    private static Extent depth(Series series, ReadOptions options, Notes notes) {
        Extent stated = series.encoding().encoded().z();
        int size = Math.max(1, stated.size());
        List<Integer> partitions = series.values(Counter.KSPACE_ENCODING_STEP_2);
        boolean partitioned = partitions.size() > 1;
        boolean countedAsSlices = series.encoding().stored(Counter.KSPACE_ENCODING_STEP_2) == Counter.SLICE;
        if (size == 1 && partitioned && (countedAsSlices || options.thirdAxis() != null)) {
            int count = Math.max(
                    partitions.getLast() + 1,
                    series.encoding()
                            .limits(Counter.KSPACE_ENCODING_STEP_2)
                            .map(StatedEncoding.CounterRange::count)
                            .orElse(0));
            double fovMm = stated.fovMm() * (stated.fovMm() <= THICKEST_PARTITION_MM ? count : 1);
            notes.warn(
                    FindingKind.HEADER_MISMATCH,
                    "The header's matrix has one partition, so the slab was given the records' " + count + ", in "
                            + Notes.number(fovMm) + " mm.");
            return new Extent(count, fovMm);
        } else if (size == 1) {
            return new Extent(1, stated.fovMm());
        }
        boolean statesOnePartition = series.header().isGe() && stated.fovMm() <= THICKEST_PARTITION_MM;
        int slices = series.values(Counter.SLICE).size();
        if (!partitioned && (slices == size || slices > 2)) {
            notes.interpret("The header's matrix counts the " + size + " slices of a 2-D scan as its third size.");
            return new Extent(1, stated.fovMm() / (statesOnePartition ? 1 : size));
        }
        if (!partitioned && (size == 2 || announcesOnePartition(series.encoding()))) {
            notes.interpret("The header's matrix has " + size
                    + " partitions, but the records have one, so the scan was " + "read as 2-D.");
            return new Extent(1, stated.fovMm());
        }
        boolean unlimited =
                series.encoding().limits(Counter.KSPACE_ENCODING_STEP_2).isEmpty();
        if (statesOnePartition && (unlimited || countedAsSlices)) {
            notes.interpret("GE's converter states one partition's thickness as the slab's, so the field of view in z "
                    + "was multiplied by " + size + ".");
            return new Extent(size, stated.fovMm() * size);
        }
        return stated;
    }

    private static boolean announcesOnePartition(EncodingSpace encoding) {
        return encoding.recon().z().size() == 1
                && encoding.limits(Counter.KSPACE_ENCODING_STEP_2).isEmpty();
    }

    /** The images cover the recon space, but no more than was encoded and no more coarsely. */
    private static GridAxis axis(String name, Extent encoded, Extent recon, double unit, Notes notes) {
        int size = encoded.size();
        double fovMm = encoded.fovMm() * unit;
        if (fovMm == 0) {
            notes.warn(
                    FindingKind.GEOMETRY_UNKNOWN,
                    "The header states no field of view in " + name + ", so its voxels were given 1 mm. "
                            + "Distances in the result are not true.");
            return new GridAxis(size, 1, name.equals("x") && size == 2 * recon.size() ? recon.size() : size, 1);
        }
        double voxelMm = fovMm / size;
        if (fovMm > MAX_FOV_MM || voxelMm < MIN_VOXEL_MM) {
            throw new BadInputException("The header's field of view in " + name + ", " + Notes.number(fovMm)
                    + " mm, is impossible. Correct the header.");
        } else if (recon.size() == 0) {
            return new GridAxis(size, voxelMm, size, voxelMm);
        }
        double wantedMm = recon.fovMm() > 0 ? recon.fovMm() * unit : recon.size() * voxelMm;
        double wantedVoxelMm = wantedMm / recon.size();
        double imageVoxelMm = wantedVoxelMm < voxelMm * (1 - 1e-4) ? wantedVoxelMm : voxelMm;
        int imageSize = (int) Math.max(1, Math.rint(Math.min(wantedMm, fovMm) / imageVoxelMm));
        if (imageSize * imageVoxelMm < fovMm - voxelMm / 2) {
            notes.interpret("Oversampling in " + name + " was cropped, from " + Notes.number(fovMm) + " to "
                    + Notes.number(imageSize * imageVoxelMm) + " mm.");
        }
        if (imageVoxelMm < voxelMm) {
            notes.interpret("Voxels were interpolated in " + name + ", from " + Notes.number(voxelMm)
                    + " mm to the recon space's " + Notes.number(imageVoxelMm) + " mm.");
        }
        if (imageSize != recon.size()) {
            notes.interpret("The recon space is coarser or wider in " + name + " than what was encoded, so the result "
                    + "has " + imageSize + " voxels there instead of " + recon.size() + ".");
        }
        return new GridAxis(size, voxelMm, imageSize, imageVoxelMm);
    }

    static void checkLimits(Shape shape) {
        Limit.READ_OUT.check(shape.nx());
        Limit.PHASE_ENCODING.check(shape.ny());
        Limit.PARTITIONS.check(shape.nz());
        Limit.VOXELS.check(shape.voxels());
    }

    Shape shape() {
        return new Shape(x.size, y.size, z.size);
    }

    Shape imageShape() {
        return new Shape(x.imageSize, y.imageSize, z.imageSize);
    }

    boolean matches(ScanGrid other) {
        return x.matches(other.x) && y.matches(other.y) && z.matches(other.z);
    }

    /** The same grid, for records that number their lines in another way. */
    ScanGrid renumbered(ToIntFunction<PhaseAxis> centre) {
        return new ScanGrid(
                readout,
                new PhaseAxis(ky.counter(), ky.size(), centre.applyAsInt(ky)),
                new PhaseAxis(kz.counter(), kz.size(), centre.applyAsInt(kz)),
                x,
                y,
                z);
    }

    String describe() {
        return shape() + " over " + Notes.number(x.fovMm()) + " × " + Notes.number(y.fovMm()) + " × "
                + Notes.number(z.fovMm()) + " mm";
    }
}
