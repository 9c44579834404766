package org.relaxmap.formats.twix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.SampleReader;
import org.relaxmap.mri.BadInputException;

/** Reads a record's channels from between their headers, and does what its flags ask of the scanner's own reconstruction. */
final class ChannelReader implements SampleReader {
    private final int gapBytes;
    private final long[] corrected;
    private final long[] negated;

    /** [channel][real, imaginary] */
    private final float[] factors;

    /**
     * @param corrected the ascending offsets of the records that were received at the other of the two gains
     * @param negated those of the records whose sign is to be reversed
     * @param channels the most that a corrected record has
     */
    ChannelReader(Section section, long[] corrected, long[] negated, int channels) {
        gapBytes = section.generation().channelHeaderBytes;
        this.corrected = corrected;
        this.negated = negated;
        factors = corrected.length == 0 ? new float[0] : factors(new XProtocol(section.buffer("Meas")), channels);
    }

    /** Each channel is listed as {@code {"element"} {FFT scale} {real} {imaginary}}. */
    private static float[] factors(XProtocol meas, int channels) {
        List<String> tokens = meas.body("CoilSelects");
        List<Double> values = new ArrayList<>();
        for (int i = 1; i < tokens.size(); i++) {
            if (tokens.get(i).equals("}") && !tokens.get(i - 1).equals("}")) {
                values.add(tokens.get(i - 1).startsWith("\"") ? Double.NaN : XProtocol.numberOrZero(tokens.get(i - 1)));
            }
        }
        int first = values.indexOf(Double.NaN);
        float[] factors = new float[2 * channels];
        for (int channel = 0; channel < channels; channel++) {
            int at = first + 4 * channel;
            boolean listed = first >= 0 && at + 3 < values.size();
            double gain = listed ? Math.hypot(values.get(at + 2), values.get(at + 3)) : 0;
            if (!(gain > 0.01 && gain < 100)) {
                throw new BadInputException(
                        "Some records are flagged for the raw-data correction, as they were received "
                                + "at another gain, but the header has no factor for channel " + (channel + 1)
                                + ". Copy the file from the scanner again, with its header whole.");
            }
            factors[2 * channel] = values.get(at + 2).floatValue();
            factors[2 * channel + 1] = values.get(at + 3).floatValue();
        }
        return factors;
    }

    @Override
    public void read(RawFile file, long offset, SampleLayout layout, float[] samples) {
        int length = 2 * layout.samples();
        file.readRows(offset, layout.coils(), length, gapBytes, samples);
        if (Arrays.binarySearch(corrected, offset) >= 0) {
            for (int i = 0; i < layout.values(); i += 2) {
                float real = factors[i / length * 2];
                float imaginary = factors[i / length * 2 + 1];
                float turned = samples[i] * real - samples[i + 1] * imaginary;
                samples[i + 1] = samples[i] * imaginary + samples[i + 1] * real;
                samples[i] = turned;
            }
        }
        if (Arrays.binarySearch(negated, offset) >= 0) {
            for (int i = 0; i < layout.values(); i++) {
                samples[i] = -samples[i];
            }
        }
    }
}
