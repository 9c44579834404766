package org.relaxmap.mri;

import java.util.List;
import java.util.stream.IntStream;
import org.relaxmap.numerics.RowSpan;
import org.relaxmap.numerics.Shape;

/**
 * Cartesian multi-coil k-space of one 3-D slab or one 2-D slice, read a line at a time so that it need never be whole
 * in memory. The image is its centred inverse Fourier transform.
 */
public interface KSpace {
    /** The encoded grid, oversampling included. k = 0 is at floor(N / 2) on each axis. A 2-D slice has nz = 1. */
    Shape shape();

    int coils();

    /** How many values {@link #read} gives. */
    default int lineLength() {
        return 2 * coils() * shape().nx();
    }

    default float[] newLine() {
        return new float[lineLength()];
    }

    /** The samples of a line that lie between the zeros which fill an asymmetric echo. */
    default RowSpan measuredPart(float[] line) {
        int nx = shape().nx();
        return RowSpan.around(
                nx,
                kx -> IntStream.range(0, coils())
                        .map(coil -> 2 * (coil * nx + kx))
                        .anyMatch(at -> line[at] != 0 || line[at + 1] != 0));
    }

    /** One for each contrast. */
    List<Sampling> samplings();

    /**
     * Reads an acquired line, in the forward direction, averaged, and zero where it was not sampled. Safe to call from
     * several threads.
     *
     * @param samples receives [coil][kx][real, imaginary]
     * @throws BadInputException if the samples are damaged or not finite
     */
    void read(int contrast, int ky, int kz, float[] samples);

    /**
     * When an acquired line was taken, on one clock for all contrasts whose zero means nothing. The echoes of one
     * excitation lie within a repetition time of each other. NaN, for every line, if not even their order is known.
     */
    default double timeSeconds(int contrast, int ky, int kz) {
        return Double.NaN;
    }

    /** As {@link #read}, but one acquisition of a line that has several, so that its noise shows the receiver's gain. */
    default void readUnaveraged(int contrast, int ky, int kz, float[] samples) {
        read(contrast, ky, kz, samples);
    }

    default ReceiverSetting receiver(int contrast) {
        return ReceiverSetting.UNKNOWN;
    }
}
