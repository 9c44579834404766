package org.relaxmap.engine.foldover;

import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.encoding.Encoding;
import org.relaxmap.engine.encoding.Images;
import org.relaxmap.mri.Geometry;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.transform.CoilPlane;
import org.relaxmap.numerics.transform.LineTable;
import org.relaxmap.numerics.transform.PlaneEncoder;

/** The images of one slab's second set of sensitivities, where they appear in the field of view. */
final class FoldedTissue implements Encoding.KnownSignal {
    private final Compute compute;
    private final int ny;
    private final int nz;
    private final int margin;
    private final List<CoilPlane> sensitivities;
    private final List<PlaneEncoder> encoders;
    private final SortedMap<Integer, Plane> planes = new TreeMap<>();

    /**
     * One read-out plane.
     *
     * @param contrasts the images of the tissue that folds in
     * @param own the root sum of squares, over the contrasts, of the tissue that belongs there
     * @param foreign likewise of the tissue that folds in
     */
    record Plane(List<ComplexArray> contrasts, float[] own, float[] foreign) {}

    FoldedTissue(Compute compute, Geometry grid, List<CoilPlane> sensitivities, int margin) {
        this.compute = compute;
        this.sensitivities = sensitivities;
        this.margin = margin;
        ny = grid.shape().ny();
        nz = grid.shape().nz();
        encoders = compute.perWorker(() -> PlaneEncoder.of(compute.kernels(), ny, nz));
    }

    /** Takes plane x from a plane of images that have the margin's rows on both sides. */
    void keep(int x, Images wide, int widePlane) {
        var plane = new Plane(new ArrayList<>(), new float[ny * nz], new float[ny * nz]);
        for (ComplexArray source : wide.contrasts()) {
            var image = ComplexArray.zeros(ny * nz);
            for (int y = 0; y < ny; y++) {
                addSquares(source, wide.box().indexZFastest(widePlane, margin + y, 0), plane.own, y);
                if (sensitivities.get(x).sees(y)) {
                    int from = wide.box().indexZFastest(widePlane, CoilPlane.rowBeyond(y, ny, margin), 0);
                    System.arraycopy(source.re(), from, image.re(), y * nz, nz);
                    System.arraycopy(source.im(), from, image.im(), y * nz, nz);
                    addSquares(source, from, plane.foreign, y);
                }
            }
            plane.contrasts.add(image);
        }
        for (int i = 0; i < ny * nz; i++) {
            plane.own[i] = (float) Math.sqrt(plane.own[i]);
            plane.foreign[i] = (float) Math.sqrt(plane.foreign[i]);
        }
        planes.put(x, plane);
    }

    private void addSquares(ComplexArray source, int from, float[] sums, int y) {
        for (int z = 0; z < nz; z++) {
            float re = source.re()[from + z];
            float im = source.im()[from + z];
            sums[y * nz + z] += re * re + im * im;
        }
    }

    /** Those that have a second set, by their x. */
    SortedMap<Integer, Plane> planes() {
        return planes;
    }

    @Override
    public void subtract(int contrast, int[] lines, List<ComplexMatrix> samples) {
        var table = new LineTable(ny, nz, lines);
        List<ComplexMatrix> predicted = compute.perWorker(
                () -> ComplexMatrix.zeros(lines.length, samples.getFirst().columns()));
        compute.parallel().forEach(samples.size(), (worker, x) -> {
            Plane plane = planes.get(x);
            if (plane != null) {
                ComplexMatrix signal = predicted.get(worker);
                encoders.get(worker).forward(sensitivities.get(x), table, plane.contrasts.get(contrast), 0, signal);
                float[] data = samples.get(x).data();
                int at = samples.get(x).offset();
                int count = lines.length * signal.rowStride();
                compute.kernels().combine(1, data, at, -1, signal.data(), signal.offset(), data, at, count);
            }
        });
    }
}
