package org.relaxmap.formats.raw.kspace;

import java.util.Arrays;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.numerics.transform.CentredFft;

/**
 * Notices a bipolar read-out whose records lack their flag, as Philips's converter and Pulseq write them. Every second
 * echo is then a mirror image, which would give a plausible and wrong R2* map.
 */
public final class Polarity {
    private static final int CENTRAL_ROWS = 8;
    private static final int MAX_LINES = 16;
    /** One minus a correlation. Profiles that differ by less are too symmetric to judge. */
    private static final double CLEAR_MISMATCH = 0.01;

    private Polarity() {}

    /** Compares the profiles of two neighbouring echoes along the read-out, coil by coil. */
    public static void check(ContrastLines first, ContrastLines second, ReadOptions options, Notes notes) {
        int nx = first.reader().grid().x().size();
        int[] shared = Arrays.stream(first.central(CENTRAL_ROWS))
                .filter(line -> second.repeats(line) > 0)
                .limit(MAX_LINES)
                .toArray();
        double[] a = profiles(first, shared);
        double[] b = profiles(second, shared);
        double direct = 0;
        double mirrored = 0;
        for (int i = 0; i < a.length; i++) {
            int x = i % nx;
            direct += a[i] * b[i];
            mirrored += a[i] * b[i - x + (nx / 2 * 2 - x) % nx];
        }
        if (1 - direct > CLEAR_MISMATCH && 1 - mirrored < (1 - direct) / 4) {
            String finding = "The second echo is a mirror image of the first along the read-out";
            if (options.bipolar() == null) {
                throw new BadInputException(finding + ", so the reversal flags do not match the scan. If the read-out "
                        + "was bipolar, set the option bipolar to true; if no echo is to be reversed, to false.");
            }
            notes.doubt(
                    FindingKind.OPTION_AGAINST_DATA,
                    finding + ", so the option bipolar is probably wrong, and R2* with it.");
        }
    }

    /** [coil][x], of unit length. */
    private static double[] profiles(ContrastLines lines, int[] shared) {
        int nx = lines.reader().grid().x().size();
        var fft = new CentredFft(nx);
        float[] samples = new float[lines.reader().lineLength()];
        float[] row = new float[2 * nx];
        double[] power = new double[samples.length / 2];
        for (int line : shared) {
            lines.read(line, samples);
            for (int start = 0; start < power.length; start += nx) {
                fft.transform(samples, 2 * start, row, 0, true);
                for (int x = 0; x < nx; x++) {
                    power[start + x] += (double) row[2 * x] * row[2 * x] + (double) row[2 * x + 1] * row[2 * x + 1];
                }
            }
        }
        double total = Arrays.stream(power).sum();
        return Arrays.stream(power).map(p -> Math.sqrt(p / total)).toArray();
    }
}
