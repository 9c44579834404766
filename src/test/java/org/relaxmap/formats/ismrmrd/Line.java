package org.relaxmap.formats.ismrmrd;

import java.util.EnumMap;
import java.util.Map;
import org.relaxmap.formats.ismrmrd.write.Acquisition;
import org.relaxmap.mri.Vec3;

/** A record of a {@link Draft}. */
final class Line {
    int coils;
    float[] samples;
    float[] trajectory = {};
    private final Map<AcquisitionField, Number[]> fields = new EnumMap<>(AcquisitionField.class);

    interface Values {
        /** @param part 0 for real, 1 for imaginary */
        float at(int coil, int sample, int part);
    }

    Line(int coils, float[] samples) {
        this.coils = coils;
        this.samples = samples;
        set(AcquisitionField.SAMPLE_TIME_US, 5);
    }

    Line set(AcquisitionField field, Number... values) {
        fields.put(field, values);
        return this;
    }

    Line set(AcquisitionField field, Vec3 vector) {
        return set(field, vector.x(), vector.y(), vector.z());
    }

    int get(AcquisitionField field) {
        return fields.getOrDefault(field, new Number[] {0})[0].intValue();
    }

    int set() {
        return get(AcquisitionField.SET);
    }

    int echo() {
        return get(AcquisitionField.CONTRAST);
    }

    int ky() {
        return get(AcquisitionField.KSPACE_ENCODE_STEP_1);
    }

    int kz() {
        return get(AcquisitionField.KSPACE_ENCODE_STEP_2);
    }

    int length() {
        return samples.length / 2 / coils;
    }

    Line shift(AcquisitionField counter, int by) {
        return set(counter, get(counter) + by);
    }

    Line flag(int number) {
        long flags = fields.getOrDefault(AcquisitionField.FLAGS, new Number[] {0})[0].longValue();
        return set(AcquisitionField.FLAGS, flags | 1L << (number - 1));
    }

    /** The samples as they are now. */
    Values values() {
        float[] now = samples;
        int length = length();
        return (coil, sample, part) -> now[2 * (coil * length + sample) + part];
    }

    Line fill(int newCoils, int length, Values values) {
        coils = newCoils;
        samples = new float[2 * coils * length];
        for (int i = 0; i < samples.length; i++) {
            samples[i] = values.at(i / 2 / length, i / 2 % length, i % 2);
        }
        return this;
    }

    Line scale(float factor) {
        Values old = values();
        return fill(coils, length(), (coil, i, part) -> factor * old.at(coil, i, part));
    }

    Line conjugate() {
        Values old = values();
        return fill(coils, length(), (coil, i, part) -> (1 - 2 * part) * old.at(coil, i, part));
    }

    Line mirror() {
        Values old = values();
        int length = length();
        return fill(coils, length, (coil, i, part) -> old.at(coil, length - 1 - i, part));
    }

    /** Keeps the samples from {@code first} up to {@code end}, with junk where that is beyond the present ones. */
    Line window(int first, int end) {
        Values old = values();
        int length = length();
        set(AcquisitionField.CENTER_SAMPLE, length / 2 - first);
        return fill(
                coils,
                end - first,
                (coil, i, part) -> first + i >= 0 && first + i < length ? old.at(coil, first + i, part) : 1e6f);
    }

    /** Channel i gets the samples of {@code order[i]}. */
    Line channels(int... order) {
        Values old = values();
        return fill(order.length, length(), (coil, i, part) -> old.at(order[coil], i, part));
    }

    Line copy() {
        var copy = new Line(coils, samples.clone());
        copy.fields.putAll(fields);
        return copy;
    }

    Acquisition acquisition() {
        var acquisition = new Acquisition(coils, samples);
        if (trajectory.length > 0) {
            acquisition.trajectory(trajectory.length / length(), trajectory);
        }
        fields.forEach(acquisition::set);
        return acquisition;
    }
}
