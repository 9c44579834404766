package org.relaxmap.engine.foldover;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.relaxmap.engine.coils.CoilCalibration.Coils;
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
public final class FoldedTissue implements Encoding.KnownSignal {
    private final Compute compute;
    private final int ny;
    private final int nz;
    private final Coils coils;
    private final List<CoilPlane> sensitivities;

    /** By x, each contrast's image. */
    private final Map<Integer, List<ComplexArray>> planes = new HashMap<>();

    private final List<Overlay.Plane> overlay = new ArrayList<>();

    FoldedTissue(Compute compute, Geometry grid, Coils coils, List<CoilPlane> sensitivities) {
        this.compute = compute;
        this.coils = coils;
        this.sensitivities = sensitivities;
        ny = grid.shape().ny();
        nz = grid.shape().nz();
    }

    /** Takes plane x from a plane of images that have more rows on both sides. */
    void keep(int x, Images wide, int widePlane) {
        CoilPlane second = sensitivities.get(x);
        int margin = (wide.box().ny() - ny) / 2;
        int ownAt = wide.box().indexZFastest(widePlane, margin, 0);
        int[] voxels = IntStream.range(0, ny)
                .flatMap(y -> IntStream.range(y * nz + second.start(y), y * nz + second.end(y)))
                .toArray();
        ComplexArray cross =
                coils.shading().products(x, nz, coils.sensitivities().get(x), second);
        float[] gain = coils.shading().products(x, nz, second, second).re();
        var kept = new Overlay.Plane(x, new float[ny * nz], voxels, new float[voxels.length], new ArrayList<>());
        List<ComplexArray> images = new ArrayList<>();
        for (ComplexArray source : wide.contrasts()) {
            var image = ComplexArray.zeros(ny * nz);
            float[] energies = new float[voxels.length];
            for (int i = 0; i < voxels.length; i++) {
                int at = voxels[i];
                int from = wide.box().indexZFastest(widePlane, CoilPlane.rowBeyond(at / nz, ny, margin), at % nz);
                float re = source.re()[from];
                float im = source.im()[from];
                image.re()[at] = re;
                image.im()[at] = im;
                kept.foreign()[i] += re * re + im * im;
                energies[i] = gain[at] * (re * re + im * im)
                        + 2 * source.re()[ownAt + at] * (cross.re()[at] * re - cross.im()[at] * im)
                        + 2 * source.im()[ownAt + at] * (cross.re()[at] * im + cross.im()[at] * re);
            }
            for (int i = 0, at = ownAt; i < ny * nz; i++, at++) {
                kept.own()[i] += source.re()[at] * source.re()[at] + source.im()[at] * source.im()[at];
            }
            images.add(image);
            kept.energies().add(energies);
        }
        takeRoots(kept.own());
        takeRoots(kept.foreign());
        planes.put(x, images);
        overlay.add(kept);
    }

    private static void takeRoots(float[] values) {
        for (int i = 0; i < values.length; i++) {
            values[i] = (float) Math.sqrt(values[i]);
        }
    }

    public Overlay overlay() {
        return new Overlay(overlay);
    }

    @Override
    public void subtract(int contrast, int[] lines, List<ComplexMatrix> samples) {
        if (planes.isEmpty()) {
            return;
        }
        List<PlaneEncoder> encoders =
                compute.perWorker(samples.size(), () -> PlaneEncoder.of(compute.kernels(), ny, nz));
        var table = new LineTable(compute.kernels(), ny, nz, lines);
        List<ComplexMatrix> predicted = compute.perWorker(
                samples.size(),
                () -> ComplexMatrix.zeros(lines.length, samples.getFirst().columns()));
        compute.parallel().forEach(samples.size(), (worker, x) -> {
            List<ComplexArray> plane = planes.get(x);
            if (plane != null) {
                ComplexMatrix signal = predicted.get(worker);
                encoders.get(worker).forward(sensitivities.get(x), table, plane.get(contrast), 0, signal);
                float[] data = samples.get(x).data();
                int at = samples.get(x).offset();
                int count = lines.length * signal.rowStride();
                compute.kernels().combine(1, data, at, -1, signal.data(), signal.offset(), data, at, count);
            }
        });
    }
}
