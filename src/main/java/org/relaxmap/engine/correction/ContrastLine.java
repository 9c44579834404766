package org.relaxmap.engine.correction;

import java.util.Arrays;
import java.util.List;
import org.relaxmap.mri.KSpace;

/** An acquired line of one contrast. */
public record ContrastLine(int contrast, int ky, int kz) {
    /** The acquired lines of a contrast, from the centre of k-space outwards. */
    public static List<ContrastLine> outwards(KSpace kspace, int contrast) {
        int ny = kspace.shape().ny();
        int nz = kspace.shape().nz();
        return Arrays.stream(kspace.samplings().get(contrast).lines())
                .mapToLong(line -> {
                    int fromY = line / nz - ny / 2;
                    int fromZ = line % nz - nz / 2;
                    return (long) Float.floatToIntBits((float) Math.hypot((double) fromY / ny, (double) fromZ / nz))
                                    << Integer.SIZE
                            | line;
                })
                .sorted()
                .mapToObj(key -> new ContrastLine(contrast, (int) key / nz, (int) key % nz))
                .toList();
    }

    /** Its samples, as {@link KSpace#read} lays them out. */
    public float[] read(KSpace kspace) {
        float[] samples = kspace.newLine();
        kspace.read(contrast, ky, kz, samples);
        return samples;
    }
}
