package org.relaxmap.engine.encoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.transform.CoilPlane;

/** The voxels that the coils see. Images are zero everywhere else. */
public final class Support {
    private final Shape box;
    private final List<CoilPlane> planes;
    private final List<Rows> rows = new ArrayList<>();

    /** Receives a run of array indices, {@code to} excluded. */
    public interface Span {
        void accept(int from, int to);
    }

    /**
     * The rows of a plane from the first that has support to the last. Loops over whole images need touch no others.
     *
     * @param at the array index of its first voxel
     * @param inPlane the same, counted from the start of the plane
     * @param packedAt where they start in a {@link Packed} image, which holds two voxels in an int
     */
    public record Rows(int at, int inPlane, int packedAt, int length) {}

    Support(Shape box, List<CoilPlane> planes) {
        this.box = box;
        this.planes = planes;
        for (int x = 0; x < box.nx(); x++) {
            rows.add(findRows(x, packedSize()));
        }
    }

    public Rows rows(int x) {
        return rows.get(x);
    }

    /** Those of every plane. */
    public List<Rows> rows() {
        return Collections.unmodifiableList(rows);
    }

    int packedSize() {
        return rows.isEmpty() ? 0 : rows.getLast().packedAt + Math.ceilDiv(rows.getLast().length, 2);
    }

    private Rows findRows(int x, int packedAt) {
        RowSpan span = span(planes.get(x));
        int first = span.first() * box.nz();
        return new Rows(x * box.planeSize() + first, first, packedAt, span.count() * box.nz());
    }

    private static RowSpan span(CoilPlane plane) {
        return RowSpan.around(plane.rows(), plane::sees);
    }

    /** The {@link #rows} of every plane, by their y. */
    public List<RowSpan> spans() {
        return planes.stream().map(Support::span).toList();
    }

    public long voxels() {
        return planes.stream().mapToLong(CoilPlane::points).sum();
    }

    public boolean contains(int index) {
        CoilPlane plane = planes.get(index / box.planeSize());
        int y = index / box.nz() % box.ny();
        return index % box.nz() >= plane.start(y) && index % box.nz() < plane.end(y);
    }

    public void forEachSpan(int x, Span run) {
        CoilPlane plane = planes.get(x);
        for (int y = 0; y < box.ny(); y++) {
            if (plane.end(y) > plane.start(y)) {
                run.accept(box.indexZFastest(x, y, plane.start(y)), box.indexZFastest(x, y, plane.end(y)));
            }
        }
    }

    public void forEachSpan(Span run) {
        for (int x = 0; x < box.nx(); x++) {
            forEachSpan(x, run);
        }
    }

    /** Writes the indices of plane x's voxels, counted from the start of its {@link #rows}, and returns their number. */
    public int list(int x, int[] indices) {
        CoilPlane plane = planes.get(x);
        int first = rows(x).inPlane;
        int count = 0;
        for (int y = 0; y < box.ny(); y++) {
            for (int z = plane.start(y); z < plane.end(y); z++) {
                indices[count++] = y * box.nz() + z - first;
            }
        }
        return count;
    }

    public void clearOutside(float[] values) {
        for (int x = 0; x < box.nx(); x++) {
            clearOutside(x, values, x * box.planeSize(), (x + 1) * box.planeSize());
        }
    }

    /** Likewise, but only within the {@link #rows} of plane x. */
    public void clearOutside(int x, float[] values) {
        clearOutside(x, values, rows(x).at, rows(x).at + rows(x).length);
    }

    private void clearOutside(int x, float[] values, int first, int end) {
        int[] cleared = {first};
        forEachSpan(x, (from, to) -> {
            Arrays.fill(values, cleared[0], from, 0);
            cleared[0] = to;
        });
        Arrays.fill(values, cleared[0], end, 0);
    }
}
