package org.relaxmap.engine.coils;

import java.util.List;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.ComplexMatrix;
import org.relaxmap.numerics.transform.CoilPlane;

/**
 * How bright an image is shown: as the root sum of squares of the coils' images. With noise records those are the
 * whitened coils. Without, they are the coils as they came, so that a guess at the noise does not shade the maps.
 *
 * @param unmixing for each plane, from virtual coils to those that are summed; empty if they are the same
 */
public record Shading(Compute compute, List<ComplexMatrix> unmixing) {

    /** Takes magnitudes that were solved with these sensitivities to this shading. */
    public void apply(List<CoilPlane> sensitivities, int nz, List<float[]> magnitudes) {
        compute.parallel().forEach(unmixing.size(), x -> {
            float[] gain =
                    products(x, nz, sensitivities.get(x), sensitivities.get(x)).re();
            for (int i = 0; i < gain.length; i++) {
                gain[i] = (float) Math.sqrt(gain[i]);
            }
            for (float[] image : magnitudes) {
                for (int i = 0; i < gain.length; i++) {
                    image[x * gain.length + i] *= gain[i];
                }
            }
        });
    }

    /** At each voxel of plane x, the sum over those coils of conj(a) b. */
    public ComplexArray products(int x, int nz, CoilPlane a, CoilPlane b) {
        var products = ComplexArray.zeros(a.rows() * nz);
        for (int y = 0; y < a.rows(); y++) {
            int first = Math.max(a.start(y), b.start(y));
            int count = Math.min(a.end(y), b.end(y)) - first;
            if (count <= 0) {
                continue;
            }
            ComplexMatrix left = summed(x, a, y, first, count);
            ComplexMatrix right = a == b ? left : summed(x, b, y, first, count);
            for (int z = 0, at = y * nz + first; z < count; z++, at++) {
                for (int c = 0; c < left.columns(); c++) {
                    products.re()[at] += left.re(z, c) * right.re(z, c) + left.im(z, c) * right.im(z, c);
                    products.im()[at] += left.re(z, c) * right.im(z, c) - left.im(z, c) * right.re(z, c);
                }
            }
        }
        return products;
    }

    /** A row for each z, and a column for each coil. */
    private ComplexMatrix summed(int x, CoilPlane plane, int y, int first, int count) {
        var virtual = ComplexMatrix.zeros(count, plane.coils());
        for (int z = 0; z < count; z++) {
            for (int c = 0; c < plane.coils(); c++) {
                virtual.set(z, c, plane.re(y, first + z, c), plane.im(y, first + z, c));
            }
        }
        return unmixing.isEmpty()
                ? virtual
                : ComplexMatrix.zeros(count, unmixing.get(x).columns())
                        .setProduct(compute.kernels(), virtual, unmixing.get(x));
    }
}
