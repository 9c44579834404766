package org.relaxmap.formats.dicom;

import java.util.Comparator;
import java.util.List;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/**
 * A map's slices, turned and mirrored to the nearest radiological view and stacked along their normal. Viewers show rows
 * as they are stored, so the order of acquisition could put the patient's left on either side. No value is interpolated.
 */
final class Planes {
    private static final Vec3 LEFT = new Vec3(1, 0, 0);
    private static final Vec3 POSTERIOR = new Vec3(0, 1, 0);
    private static final Vec3 INFERIOR = new Vec3(0, 0, -1);

    /** Where the screen's right and bottom point in the axial, coronal and sagittal views. */
    private record View(Vec3 right, Vec3 down) {}

    private static final List<View> VIEWS =
            List.of(new View(LEFT, POSTERIOR), new View(LEFT, INFERIOR), new View(POSTERIOR, INFERIOR));

    /** An axis of the grid, walked forwards or backwards. */
    private record Axis(int size, int stride, Vec3 stepMm, boolean reversed) {
        Axis towards(Vec3 direction) {
            return stepMm.dot(direction) >= 0 ? this : new Axis(size, stride, stepMm.times(-1), true);
        }

        double alignment(Vec3 direction) {
            return Math.abs(stepMm.unit().dot(direction));
        }

        int offset(int index) {
            return (reversed ? size - 1 - index : index) * stride;
        }

        Vec3 toFirstMm() {
            return reversed ? stepMm.times(1 - size) : Vec3.ZERO;
        }
    }

    private final float[] values;
    private final Axis across;
    private final Axis down;
    private final Axis through;
    private final Vec3 normal;
    private final Vec3 firstMm;

    Planes(Volume map) {
        Geometry geometry = map.geometry();
        Shape shape = geometry.shape();
        if (!(Math.abs(geometry.stepXMm().unit().dot(geometry.stepYMm().unit())) < 1e-3)) {
            throw new BadInputException("The scan's read and phase directions are not at right angles, which DICOM "
                    + "cannot describe. Use the NIfTI maps, or correct the directions in the scan.");
        }
        Axis x = new Axis(shape.nx(), 1, geometry.stepXMm(), false);
        Axis y = new Axis(shape.ny(), shape.nx(), geometry.stepYMm(), false);
        Axis z = new Axis(shape.nz(), shape.nx() * shape.ny(), geometry.stepZMm(), false);
        View view = nearestView(x.stepMm().cross(y.stepMm()));
        boolean upright = x.alignment(view.right()) + y.alignment(view.down())
                >= y.alignment(view.right()) + x.alignment(view.down());
        values = map.values();
        across = (upright ? x : y).towards(view.right());
        down = (upright ? y : x).towards(view.down());
        normal = across.stepMm().cross(down.stepMm()).unit();
        through = z.towards(normal);
        firstMm = geometry.originMm()
                .plus(across.toFirstMm())
                .plus(down.toFirstMm())
                .plus(through.toFirstMm());
    }

    private static View nearestView(Vec3 normal) {
        return VIEWS.stream()
                .max(Comparator.comparingDouble(
                        view -> Math.abs(view.right().cross(view.down()).dot(normal))))
                .orElseThrow();
    }

    int count() {
        return through.size();
    }

    int pixels() {
        return across.size() * down.size();
    }

    /** One slice's values, row after row. */
    float[] slice(int slice) {
        float[] pixels = new float[pixels()];
        for (int row = 0, next = 0; row < down.size(); row++) {
            int start = through.offset(slice) + down.offset(row);
            for (int column = 0; column < across.size(); column++) {
                pixels[next++] = values[start + across.offset(column)];
            }
        }
        return pixels;
    }

    DataSet matrix() {
        return new DataSet().integer(Tag.ROWS, down.size()).integer(Tag.COLUMNS, across.size());
    }

    DataSet measures() {
        double spacingMm = through.stepMm().dot(normal);
        return new DataSet()
                .decimal(
                        Tag.PIXEL_SPACING,
                        down.stepMm().length(),
                        across.stepMm().length())
                .decimal(Tag.SLICE_THICKNESS, spacingMm)
                .decimal(Tag.SPACING_BETWEEN_SLICES, spacingMm);
    }

    DataSet orientation() {
        Vec3 row = across.stepMm().unit();
        Vec3 column = normal.cross(row);
        return new DataSet()
                .decimal(Tag.IMAGE_ORIENTATION_PATIENT, row.x(), row.y(), row.z(), column.x(), column.y(), column.z());
    }

    DataSet position(int slice) {
        return new DataSet().decimal(Tag.IMAGE_POSITION_PATIENT, cornerMm(slice).toArray());
    }

    double locationMm(int slice) {
        return cornerMm(slice).dot(normal);
    }

    private Vec3 cornerMm(int slice) {
        return firstMm.plus(through.stepMm().times(slice));
    }
}
