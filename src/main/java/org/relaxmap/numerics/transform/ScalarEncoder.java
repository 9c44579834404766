package org.relaxmap.numerics.transform;

import java.util.Arrays;
import org.relaxmap.numerics.ComplexArray;
import org.relaxmap.numerics.kernel.ComplexMatrix;

/** The encoding operator as it is defined, one coil at a time, on JTransforms. */
final class ScalarEncoder implements PlaneEncoder {
    private final int ny;
    private final int nz;
    private final float scale;
    private final CentredFft alongY;
    private final CentredFft alongZ;
    private final float[] plane;
    private float[] sampleSpace = {};

    ScalarEncoder(int ny, int nz) {
        this.ny = ny;
        this.nz = nz;
        scale = (float) (1 / Math.sqrt((double) ny * nz));
        alongY = new CentredFft(ny);
        alongZ = new CentredFft(nz);
        plane = new float[2 * ny * nz];
    }

    @Override
    public void forward(CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexMatrix samples) {
        for (int coil = coils.firstUsed; coil < coils.endUsed; coil++) {
            Arrays.fill(plane, 0);
            for (int y = 0; y < coils.rows(); y++) {
                for (int z = coils.start(y), point = y * nz + z; z < coils.end(y); z++, point++) {
                    int folded = coils.foldedRow(y, ny) * nz + z;
                    float coilRe = coils.re(y, z, coil);
                    float coilIm = coils.im(y, z, coil);
                    float re = image.re()[at + point];
                    float im = image.im()[at + point];
                    plane[2 * folded] += re * coilRe - im * coilIm;
                    plane[2 * folded + 1] += re * coilIm + im * coilRe;
                }
            }
            transform(false);
            for (int i = 0; i < lines.count(); i++) {
                samples.set(i, coil, scale * plane[2 * lines.lines[i]], scale * plane[2 * lines.lines[i] + 1]);
            }
        }
    }

    @Override
    public void addAdjoint(CoilPlane coils, LineTable lines, ComplexMatrix samples, ComplexArray image, int at) {
        for (int coil = coils.firstUsed; coil < coils.endUsed; coil++) {
            Arrays.fill(plane, 0);
            for (int i = 0; i < lines.count(); i++) {
                plane[2 * lines.lines[i]] = scale * samples.re(i, coil);
                plane[2 * lines.lines[i] + 1] = scale * samples.im(i, coil);
            }
            transform(true);
            for (int y = 0; y < coils.rows(); y++) {
                for (int z = coils.start(y), point = y * nz + z; z < coils.end(y); z++, point++) {
                    int folded = coils.foldedRow(y, ny) * nz + z;
                    float coilRe = coils.re(y, z, coil);
                    float coilIm = coils.im(y, z, coil);
                    float re = plane[2 * folded];
                    float im = plane[2 * folded + 1];
                    image.re()[at + point] += re * coilRe + im * coilIm;
                    image.im()[at + point] += im * coilRe - re * coilIm;
                }
            }
        }
    }

    @Override
    public void addNormal(
            CoilPlane coils, LineTable lines, ComplexArray image, int at, ComplexArray result, int resultAt) {
        if (sampleSpace.length < 2 * lines.count() * coils.width()) {
            sampleSpace = new float[2 * lines.count() * coils.width()];
        }
        ComplexMatrix samples = ComplexMatrix.over(sampleSpace, lines.count(), coils.width());
        forward(coils, lines, image, at, samples);
        addAdjoint(coils, lines, samples, result, resultAt);
    }

    private void transform(boolean inverse) {
        alongZ.transformAxis(plane, 1, inverse);
        alongY.transformAxis(plane, nz, inverse);
    }
}
