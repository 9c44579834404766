package org.relaxmap.pipeline.options;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Pulse;
import org.relaxmap.pipeline.options.OptionFields.Range;

/** The options that say how to read a B1 map, a pair of images and the slab-selective pulse. */
public record B1Options(
        @Nullable B1Unit b1Unit,
        @Nullable Double b1NominalAngleDeg,
        @Nullable Double b1SmoothingMm,
        @Nullable List<Double> afiRepetitionTimesMs,
        @Nullable Double doubleAngleDeg,
        @Nullable PulseOptions pulse) {

    /** {@code offsetMm} is from the centre of the field of view, towards higher partition numbers. */
    public record PulseOptions(
            double slabThicknessMm,
            @Nullable Double timeBandwidth,
            Pulse.@Nullable Window window,
            @Nullable Double offsetMm,
            @Nullable Double flipAngleDeg) {}

    static B1Options read(OptionFields fields) {
        B1Unit unit = fields.choice("b1Unit", B1Unit.values());
        Double nominalDeg = fields.number("b1NominalAngleDeg", Range.from(1, 360));
        if (unit != null && unit.isAngle() && nominalDeg == null) {
            throw fields.refusal(
                    "b1NominalAngleDeg",
                    "is missing. A B1 map in " + unit.id()
                            + " needs the angle that its sequence prescribed, often 80 or 90");
        }
        if (unit != null && !unit.isAngle() && nominalDeg != null) {
            throw fields.refusal(
                    "b1NominalAngleDeg",
                    "is for a B1 map of angles, but \"b1Unit\" is " + unit.id() + ". Remove one of them");
        }
        OptionFields pulse = fields.object("pulse");
        return new B1Options(
                unit,
                nominalDeg,
                fields.number("b1SmoothingMm", Range.from(0, 50)),
                fields.numbers("afiRepetitionTimesMs", Range.aboveZeroUpTo(10_000)),
                fields.number("doubleAngleDeg", Range.from(10, 90)),
                pulse == null
                        ? null
                        : new PulseOptions(
                                pulse.requiredNumber("slabThicknessMm", Range.from(1, 1000)),
                                pulse.number("timeBandwidth", Range.from(0.5, 100)),
                                pulse.choice("window", Pulse.Window.values()),
                                pulse.number("offsetMm", Range.from(-500, 500)),
                                pulse.number("flipAngleDeg", Range.aboveZeroUpTo(90))));
    }

    /** An option without its file most likely means that the file was forgotten, and the reverse. */
    public void requireMatch(boolean pair, boolean waveform) {
        refuseIf(
                pair && doubleAngleDeg == null,
                "A double-angle pair needs the option \"doubleAngleDeg\": the nominal flip angle of its first image.");
        refuseIf(
                !pair && doubleAngleDeg != null,
                "Option \"doubleAngleDeg\" is set, but there is no double-angle pair. Add the two images.");
        refuseIf(
                waveform && pulse == null,
                "A pulse waveform needs the option \"pulse.slabThicknessMm\", as in {\"pulse\": {\"slabThicknessMm\": 120}}.");
        if (pulse != null) {
            refuseIf(
                    !waveform && pulse.timeBandwidth() == null,
                    "Option \"pulse.timeBandwidth\" is missing. Give it for a windowed sinc, or add a waveform file.");
            refuseIf(
                    waveform && pulse.window() != null,
                    "Option \"pulse.window\" is for a sinc, but a waveform file is given. Remove one of them.");
        }
    }

    private static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw new BadInputException(message);
        }
    }
}
