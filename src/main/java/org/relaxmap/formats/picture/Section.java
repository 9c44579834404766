package org.relaxmap.formats.picture;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.relaxmap.formats.picture.Canvas.Anchor;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/**
 * One plane of voxels, turned as a radiologist views it: the patient's right on the left, and anterior or superior at
 * the top. An oblique grid is not resampled; each of its axes stands for the anatomical axis that it is nearest to.
 */
public record Section(Axis across, Axis down, int firstIndex, String leftMark, String rightMark) {
    private static final int MIN_VOXELS = 8;
    private static final int MARK_SIZE = 14;
    private static final int[][] AXIS_ORDERS = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};

    /** A voxel axis in the direction in which it is shown; a negative stride runs against the stored order. */
    record Axis(int count, int stride, double stepMm) {
        Axis reversed() {
            return new Axis(count, -stride, stepMm);
        }

        int offset(int position) {
            return stride > 0 ? position * stride : (position - (count - 1)) * stride;
        }

        double lengthMm() {
            return count * stepMm;
        }
    }

    /**
     * The axial, coronal and sagittal sections through the middle of what is above zero in {@code mask}, without those
     * that are only a few voxels thick. There is always at least one.
     */
    public static List<Section> through(Volume mask) {
        Axis[] axes = anatomicalAxes(mask.geometry());
        Axis left = axes[0];
        Axis posterior = axes[1];
        Axis inferior = axes[2].reversed();
        // The exact midline would show the fissure between the hemispheres, and little brain.
        List<Section> all = List.of(
                new Section(left, posterior, middle(mask, inferior, 0.5), "R", "L"),
                new Section(left, inferior, middle(mask, posterior, 0.5), "R", "L"),
                new Section(posterior, inferior, middle(mask, left, 0.56), "A", "P"));
        int enough = Math.min(
                MIN_VOXELS, all.stream().mapToInt(Section::thinnest).max().orElseThrow());
        return all.stream().filter(section -> section.thinnest() >= enough).toList();
    }

    public double widthMm() {
        return across.lengthMm();
    }

    public double heightMm() {
        return down.lengthMm();
    }

    /** Draws a volume that has the mask's grid, marked with its sides. Exact zeros are black. */
    public Canvas draw(Volume volume, Scale scale, double pixelsPerMm) {
        int width = Math.max(1, (int) Math.round(widthMm() * pixelsPerMm));
        int height = Math.max(1, (int) Math.round(heightMm() * pixelsPerMm));
        var canvas = new Canvas(width, height);
        for (int y = 0; y < height; y++) {
            double row = Math.clamp((y + 0.5) * down.count / height - 0.5, 0, down.count - 1);
            for (int x = 0; x < width; x++) {
                double column = Math.clamp((x + 0.5) * across.count / width - 0.5, 0, across.count - 1);
                int colour = ColourMap.mix(
                        inRow(volume, scale, column, (int) row),
                        inRow(volume, scale, column, (int) Math.ceil(row)),
                        row % 1);
                canvas.blend(x, y, colour, 1);
            }
        }
        mark(canvas, leftMark, 3, Anchor.START);
        mark(canvas, rightMark, width - 3, Anchor.END);
        return canvas;
    }

    private int inRow(Volume volume, Scale scale, double column, int row) {
        int start = firstIndex + down.offset(row);
        float before = volume.values()[start + across.offset((int) column)];
        float after = volume.values()[start + across.offset((int) Math.ceil(column))];
        return ColourMap.mix(
                before == 0 ? 0 : scale.colourOf(before), after == 0 ? 0 : scale.colourOf(after), column % 1);
    }

    private static void mark(Canvas canvas, String letter, int x, Anchor anchor) {
        int y = Math.min(canvas.height() / 2, MARK_SIZE);
        canvas.text(letter, x + 1, y + 1, anchor, MARK_SIZE, 0);
        canvas.text(letter, x, y, anchor, MARK_SIZE, 0xFFFFFF);
    }

    private int thinnest() {
        return Math.min(across.count, down.count);
    }

    /** The voxel axes that run to the patient's left, posterior and superior. */
    private static Axis[] anatomicalAxes(Geometry grid) {
        Shape shape = grid.shape();
        List<Vec3> steps = List.of(grid.stepXMm(), grid.stepYMm(), grid.stepZMm());
        int[] counts = {shape.nx(), shape.ny(), shape.nz()};
        int[] strides = {1, shape.nx(), shape.nx() * shape.ny()};
        double[][] cosines = steps.stream().map(step -> step.unit().toArray()).toArray(double[][]::new);
        int[] order = Stream.of(AXIS_ORDERS)
                .max(Comparator.comparingDouble(
                        o -> Math.abs(cosines[o[0]][0]) + Math.abs(cosines[o[1]][1]) + Math.abs(cosines[o[2]][2])))
                .orElseThrow();
        return IntStream.range(0, 3)
                .mapToObj(anatomical -> {
                    int stored = order[anatomical];
                    var axis = new Axis(
                            counts[stored], strides[stored], steps.get(stored).length());
                    return cosines[stored][anatomical] < 0 ? axis.reversed() : axis;
                })
                .toArray(Axis[]::new);
    }

    /** The offset of the plane across {@code axis} that has {@code share} of the mask before it. */
    private static int middle(Volume mask, Axis axis, double share) {
        float[] values = mask.values();
        int run = Math.abs(axis.stride);
        long[] counts = new long[axis.count];
        for (int start = 0; start < values.length; start += run * axis.count) {
            for (int plane = 0; plane < axis.count; plane++) {
                for (int i = start + axis.offset(plane), end = i + run; i < end; i++) {
                    counts[plane] += values[i] > 0 ? 1 : 0;
                }
            }
        }
        double remaining = share * Arrays.stream(counts).sum();
        int plane = 0;
        while (plane < axis.count - 1 && remaining > counts[plane]) {
            remaining -= counts[plane++];
        }
        return axis.offset(plane);
    }
}
