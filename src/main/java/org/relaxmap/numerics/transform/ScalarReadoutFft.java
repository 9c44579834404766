package org.relaxmap.numerics.transform;

import org.relaxmap.numerics.kernel.ComplexMatrix;

/** The specification of {@link ReadoutFft}. */
final class ScalarReadoutFft implements ReadoutFft {
    private final int coils;
    private final int[] positions;
    private final CentredFft fft;
    private final float[] profile;

    ScalarReadoutFft(int samples, int coils, int[] positions) {
        this.coils = coils;
        this.positions = positions;
        fft = new CentredFft(samples);
        profile = new float[2 * samples];
    }

    @Override
    public void transform(float[] line, ComplexMatrix target) {
        for (int coil = 0; coil < coils; coil++) {
            fft.transform(line, coil * profile.length, profile, 0, true);
            for (int x = 0; x < positions.length; x++) {
                target.set(x, coil, profile[2 * positions[x]], profile[2 * positions[x] + 1]);
            }
        }
    }
}
