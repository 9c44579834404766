package org.relaxmap.pipeline.regions;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.bids.LabelNames;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** A user's label image and the names of its regions. It is placed by its affine, and not registered. */
public final class LabelImage {
    private static final int MAX_VOXELS = 1 << 27;
    private static final int MAX_REGIONS = 10_000;

    /** Above this, floats would merge neighbouring labels. */
    private static final int MAX_LABEL = (1 << 24) - 1;

    /** Enough to tell labels from an image of another kind. */
    private static final int CHECK_VOXELS = 1 << 18;

    /** A writer that scales its integers leaves them this far from whole. */
    private static final double ROUNDING = 0.02;

    private final Given image;
    private final Map<Integer, String> names;
    private final Geometry scan;
    private final long voxels;

    /** Refuses what a quick look in little memory shows to be wrong. */
    public LabelImage(List<Given> files, Geometry scan) {
        Map<Boolean, List<Given>> byKind =
                files.stream().collect(Collectors.partitioningBy(file -> Nifti.recognises(file.path())));
        List<Given> images = byKind.getOrDefault(true, List.of());
        List<Given> tables = byKind.getOrDefault(false, List.of());
        if (images.size() != 1 || tables.size() > 1) {
            throw new BadInputException("The labels must be one NIfTI image, with at most one table of names, but "
                    + Notes.count(images.size(), "NIfTI image") + " and " + Notes.count(tables.size(), "other file")
                    + " were given. Convert labels of another format, such as .mgz, to NIfTI.");
        }
        this.scan = scan;
        image = images.getFirst();
        names = tables.isEmpty()
                ? Map.of()
                : LabelNames.read(tables.getFirst().path(), tables.getFirst().name());
        voxels = Nifti.outline(image.path(), image.name()).grid().shape().voxels();
        if (voxels > MAX_VOXELS) {
            throw new BadInputException(image.name() + " has more than " + Notes.count(MAX_VOXELS, "voxel")
                    + ". Crop it, or resample it to the maps' resolution.");
        }
        var _ = sizes(read(CHECK_VOXELS).volumes().getFirst());
    }

    /** While it is read, before the engine starts. The reader's array grows by copying. */
    public long memoryBytes() {
        return 2 * Float.BYTES * (voxels + scan.shape().voxels());
    }

    /** Each voxel of the scan goes to the region in which its centre lies. */
    public RegionTable regions(Notes notes) {
        Nifti.Image read = read(MAX_VOXELS);
        read.notes().forEach(note -> notes.interpret("The label image " + note));
        Volume labels = read.volumes().getFirst();
        Map<Integer, Integer> sizes = sizes(labels);
        if (sizes.isEmpty()) {
            throw new BadInputException(image.name() + " holds only zeros. Give each region a number from 1 on.");
        }
        Map<Integer, IntStream.Builder> members = members(labels);
        if (members.isEmpty()) {
            throw new BadInputException(
                    "No region of " + image.name()
                            + " lies within the scan. Labels must be in the scanner's coordinates of this scan, so register an atlas to the maps first.");
        }
        double voxelMl = Math.abs(labels.geometry().signedVoxelVolumeMm3()) / 1e3;
        List<RegionTable.Region> regions = new ArrayList<>();
        sizes.forEach((label, size) -> regions.add(new RegionTable.Region(
                label,
                names.getOrDefault(label, ""),
                size * voxelMl,
                members.getOrDefault(label, IntStream.builder()).build().toArray())));
        if (members.size() < sizes.size()) {
            notes.interpret("Of the label image's " + sizes.size() + " regions, " + (sizes.size() - members.size())
                    + " lie outside the scan or between its voxels' centres, and have no values.");
        }
        return new RegionTable(regions);
    }

    private Nifti.Image read(int maxVoxels) {
        return Nifti.read(image.path(), image.name(), maxVoxels, 1, scan);
    }

    private Map<Integer, IntStream.Builder> members(Volume labels) {
        Map<Integer, IntStream.Builder> members = new HashMap<>();
        Shape shape = scan.shape();
        Geometry grid = labels.geometry();
        Vec3 step = grid.indicesOf(scan.positionMm(1, 0, 0)).minus(grid.indicesOf(scan.originMm()));
        for (int z = 0; z < shape.nz(); z++) {
            for (int y = 0; y < shape.ny(); y++) {
                Vec3 row = grid.indicesOf(scan.positionMm(0, y, z));
                for (int x = 0; x < shape.nx(); x++) {
                    int label = nearest(labels, row.plus(step.times(x)));
                    if (label != 0) {
                        members.computeIfAbsent(label, _ -> IntStream.builder()).add(shape.index(x, y, z));
                    }
                }
            }
        }
        return members;
    }

    private static int nearest(Volume labels, Vec3 at) {
        Shape shape = labels.geometry().shape();
        return labels.geometry().holdsIndices(at)
                ? Math.round(labels.at(
                        Math.clamp(Math.round(at.x()), 0, shape.nx() - 1),
                        Math.clamp(Math.round(at.y()), 0, shape.ny() - 1),
                        Math.clamp(Math.round(at.z()), 0, shape.nz() - 1)))
                : 0;
    }

    /** The voxels of each label, in their order. Zero and NaN are the background. */
    private Map<Integer, Integer> sizes(Volume labels) {
        Map<Integer, Integer> sizes = new TreeMap<>();
        for (float value : labels.values()) {
            int label = Math.round(value);
            if (Math.abs(value) > MAX_LABEL || Math.abs(value - label) > ROUNDING) {
                throw new BadInputException(image.name() + " holds the value " + Notes.number(value)
                        + ", but labels are whole numbers up to " + MAX_LABEL
                        + ". Resample labels by the nearest neighbour, and threshold a map of probabilities.");
            }
            if (label != 0 && sizes.merge(label, 1, Integer::sum) == 1 && sizes.size() > MAX_REGIONS) {
                throw new BadInputException(image.name() + " has more than " + Notes.count(MAX_REGIONS, "region")
                        + ", so it is no label image. Give one with a number for each region.");
            }
        }
        return sizes;
    }
}
