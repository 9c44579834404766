package org.relaxmap.engine.errors;

import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Sampling;

/** Provisional. */
public record ErrorModel(double plain, double kept, double lost) {
    public static final ErrorModel WITHOUT_PRIOR = new ErrorModel(1, 0, 0);
    public static final ErrorModel DENOISED = new ErrorModel(0.05, 0.45, 0);

    public static ErrorModel of(KSpace kspace, boolean joint) {
        double h = 0;
        double all = 0;
        for (Sampling s : kspace.samplings()) {
            for (int y = 0; y < s.ny(); y++) {
                for (int z = 0; z < s.nz(); z++) {
                    double w = 2 + Math.cos(2 * Math.PI * y / s.ny()) + Math.cos(2 * Math.PI * z / s.nz());
                    all += w;
                    h += s.has(y, z) ? w : 0;
                }
            }
        }
        h /= all;
        double f = joint ? 1 : 1 + 0.35 * (1 - h);
        return new ErrorModel(0.01, f * 0.45 * Math.pow(h, -0.356), f * 0.17 * (1 - h));
    }

    public double variance(double detail) {
        return plain + kept * Math.sqrt(detail) + lost * detail;
    }
}
