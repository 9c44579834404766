package org.relaxmap.numerics.transform;

import org.relaxmap.numerics.ComplexArray;

/** The specification of {@link LineShifter}. */
final class ScalarShifter implements LineShifter {
    private final int n;
    private final CentredFft fft;
    private final float[] line;

    ScalarShifter(int n) {
        this.n = n;
        fft = new CentredFft(n);
        line = new float[2 * n];
    }

    @Override
    public void shift(ComplexArray values, int at, int stride, int lines, int lineStride, double first, double slope) {
        for (int l = 0; l < lines; l++) {
            int start = at + l * lineStride;
            for (int i = 0; i < n; i++) {
                line[2 * i] = values.re()[start + i * stride];
                line[2 * i + 1] = values.im()[start + i * stride];
            }
            fft.transform(line, 0, line, 0, false);
            for (int i = 0, k = -(n / 2); i < n; i++, k++) {
                double angle = -2 * Math.PI * k * (first + l * slope) / n;
                double cos = StrictMath.cos(angle) / n;
                double sin = StrictMath.sin(angle) / n;
                float re = line[2 * i];
                line[2 * i] = (float) (re * cos - line[2 * i + 1] * sin);
                line[2 * i + 1] = (float) (re * sin + line[2 * i + 1] * cos);
            }
            fft.transform(line, 0, line, 0, true);
            for (int i = 0; i < n; i++) {
                values.re()[start + i * stride] = line[2 * i];
                values.im()[start + i * stride] = line[2 * i + 1];
            }
        }
    }
}
