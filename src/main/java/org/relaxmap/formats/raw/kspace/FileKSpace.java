package org.relaxmap.formats.raw.kspace;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.ReceiverSetting;
import org.relaxmap.mri.Sampling;
import org.relaxmap.numerics.Shape;
import org.relaxmap.numerics.kernel.Kernels;

/** The k-space of one slab or slice, read from its files on demand. */
public final class FileKSpace implements KSpace {

    private final List<ContrastLines> contrasts;
    private final List<Sampling> samplings;
    private final List<IntToDoubleFunction> clocks;
    private final List<ReceiverSetting> receivers;
    private final Shape shape;
    private final boolean conjugate;

    /**
     * @param clocks for each contrast, the time of a record in seconds; empty if unknown
     * @param receivers for each contrast; empty if unknown
     */
    public FileKSpace(
            List<ContrastLines> contrasts,
            List<IntToDoubleFunction> clocks,
            List<ReceiverSetting> receivers,
            boolean conjugate) {
        this.receivers = receivers;
        this.clocks = clocks;
        this.contrasts = contrasts;
        this.conjugate = conjugate;
        samplings = contrasts.stream().map(ContrastLines::sampling).toList();
        shape = contrasts.getFirst().reader().grid().shape();
    }

    @Override
    public Shape shape() {
        return shape;
    }

    @Override
    public int coils() {
        return contrasts.getFirst().reader().coils();
    }

    @Override
    public List<Sampling> samplings() {
        return samplings;
    }

    @Override
    public void read(int contrast, int ky, int kz, float[] samples) {
        contrasts.get(contrast).read(ky * shape.nz() + kz, samples);
        finish(contrast, ky, kz, samples);
    }

    @Override
    public void readUnaveraged(int contrast, int ky, int kz, float[] samples) {
        contrasts.get(contrast).readFirst(ky * shape.nz() + kz, samples);
        finish(contrast, ky, kz, samples);
    }

    @Override
    public ReceiverSetting receiver(int contrast) {
        return receivers.isEmpty() ? ReceiverSetting.UNKNOWN : receivers.get(contrast);
    }

    private void finish(int contrast, int ky, int kz, float[] samples) {
        ContrastLines lines = contrasts.get(contrast);
        int length = lines.reader().lineLength();
        if (!allFinite(samples, length)) {
            throw notFinite(
                    lines.reader().source(), "line " + ky + ", partition " + kz + " of contrast " + (contrast + 1));
        }
        if (conjugate) {
            for (int i = 1; i < length; i += 2) {
                samples[i] = -samples[i];
            }
        }
    }

    @Override
    public double timeSeconds(int contrast, int ky, int kz) {
        if (clocks.isEmpty()) {
            return Double.NaN;
        }
        ContrastLines lines = contrasts.get(contrast);
        int from = lines.start(ky * shape.nz() + kz);
        int to = lines.start(ky * shape.nz() + kz + 1);
        double sum = 0;
        for (int at = from; at < to; at++) {
            sum += clocks.get(contrast).applyAsDouble(lines.records()[at]);
        }
        return sum / (to - from);
    }

    public static boolean allFinite(float[] values, int length) {
        // The sum of squares is the quickest test, but large values overflow it.
        return Double.isFinite(Kernels.best().dot(values, 0, values, 0, length))
                || IntStream.range(0, length).allMatch(i -> Float.isFinite(values[i]));
    }

    static BadInputException notFinite(Measurement source, String where) {
        return new BadInputException(
                source.name() + ": There are non-finite samples (NaN or infinity) in " + where
                        + ". The file is damaged, or its writer marks missing lines so: copy or convert it again, with such lines left out.");
    }
}
