package org.relaxmap.formats.images;

import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.relaxmap.formats.images.ImageFile.Given;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.ImageScan;
import org.relaxmap.mri.Volume;

/**
 * Reads the volumes of a file that a scan uses, and refuses what is no magnitude.
 *
 * @param contrasts by the number of their volume
 */
record MagnitudeFile(Given file, Map<Integer, Integer> contrasts) implements ImageScan.Stack {
    /** Of the positive values' sum. Interpolation leaves far less below zero, and phase has about as much. */
    private static final double MAX_NEGATIVE = 0.1;

    @Override
    public void read(ObjIntConsumer<Volume> sink) {
        Nifti.forEach(file.path(), file.name(), (volume, number) -> {
            Integer contrast = contrasts.get(number);
            if (contrast != null) {
                clean(volume.values(), file.name());
                sink.accept(volume, contrast);
            }
        });
    }

    /** Other tools mark with NaN what they have masked. */
    static void clean(float[] values, String name) {
        double positive = 0;
        double negative = 0;
        for (int i = 0; i < values.length; i++) {
            float value = Float.isFinite(values[i]) ? values[i] : 0;
            values[i] = Math.max(value, 0);
            positive += values[i];
            negative += values[i] - value;
        }
        if (negative > MAX_NEGATIVE * positive) {
            throw new BadInputException(name + " has many values below zero, as a phase, real or imaginary"
                    + " image does. Give only magnitude images, or add the sidecar that says what it is.");
        }
        if (positive == 0) {
            throw new BadInputException(name + " holds an image of zeros. Convert its series again.");
        }
    }
}
