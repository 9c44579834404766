package org.relaxmap.pipeline.options;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.Correction;
import org.relaxmap.engine.Method;
import org.relaxmap.engine.Prior;
import org.relaxmap.engine.Settings;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.mri.Spoiling;
import org.relaxmap.mri.pattern.Undersampling;
import org.relaxmap.pipeline.options.OptionFields.Range;

/**
 * The options that shape the maps. They hold no patient details, so the report records them.
 *
 * @param method null where the options name none; {@code settings} then have the default
 * @param idealSpoiling whether the correction for spoiling is switched off
 */
public record ScanOptions(
        @Nullable Method method,
        Settings settings,
        boolean idealSpoiling,
        ReadOptions reading,
        B1Options b1,
        @Nullable Undersampling undersample) {
    /** The counters that may hold echoes or flip angles. */
    private static final Counter[] LOOPS =
            EnumSet.range(Counter.AVERAGE, Counter.USER7).toArray(Counter[]::new);

    public static final List<String> NAMES = OptionFields.namesReadBy(ScanOptions::read);

    public static ScanOptions read(OptionFields fields) {
        Method method = fields.choice("method", Method.values());
        return new ScanOptions(
                method,
                settingsIn(fields, Objects.requireNonNullElse(method, Method.AMP_PE)),
                fields.isOff("spoiling"),
                readingIn(fields),
                B1Options.read(fields),
                UndersampleOption.read(fields));
    }

    private static Settings settingsIn(OptionFields fields, Method method) {
        return Settings.of(method)
                .withKeepImages(Boolean.TRUE.equals(fields.flag("saveImages")))
                .withKeepPhase(Boolean.TRUE.equals(fields.flag("savePhase")))
                .withCorrections(fields.switches("corrections", Correction.values(), Correction::id))
                .withSpoiling(spoilingIn(fields.objectOrFlag("spoiling")))
                .withWhiteMatterPercent(fields.number("whiteMatterPercent", Range.from(30, 100)))
                .withMaxIterations(fields.integer("maxIterations", 1, 10_000))
                .withPrior(fields.choice("prior", Prior.values()))
                .withWaveletOrder(fields.integer("waveletOrder", 1, 10))
                .withDamping(fields.number("damping", Range.aboveZeroUpTo(1)))
                .withL1Threshold(fields.number("l1Threshold", Range.aboveZeroUpTo(100)))
                .withVirtualCoils(fields.integer("virtualCoils", 1, 128));
    }

    private static @Nullable Spoiling spoilingIn(@Nullable OptionFields fields) {
        if (fields == null) {
            return null;
        }
        return new Spoiling(
                fields.requiredNumber(
                        "incrementDeg",
                        Range.from(0, 360),
                        ". It is the sequence's step in RF phase, which no header states: often 50, 115.4, 117 or 150"),
                fields.requiredNumber(
                        "twistRadPerMm",
                        Range.aboveZeroUpTo(Spoiling.MAX_TWIST_RAD_PER_MM),
                        ". It is 0.2675 times the spoiler gradient's area in mT/m × ms"),
                Objects.requireNonNullElse(fields.number("t2Ms", Range.from(1, 5000)), Spoiling.BRAIN_T2_MS),
                Objects.requireNonNullElse(
                        fields.number("diffusivityUm2PerMs", Range.from(0, 10)),
                        Spoiling.BRAIN_DIFFUSIVITY_UM2_PER_MS));
    }

    private static ReadOptions readingIn(OptionFields fields) {
        String[] flipCounters = Stream.concat(Stream.of(LOOPS).map(Counter::toString), Stream.of("none"))
                .toArray(String[]::new);
        String flips = fields.choice("flipAngleCounter", flipCounters, id -> id);
        return new ReadOptions(
                fields.numbers("flipAnglesDeg", Range.aboveZeroUpTo(180)),
                fields.numbers("echoTimesMs", Range.aboveZeroUpTo(10_000)),
                fields.numbers("repetitionTimeMs", Range.aboveZeroUpTo(100_000)),
                fields.text("group", 256),
                flips != null,
                flips == null || flips.equals("none") ? null : Counter.valueOf(flips.toUpperCase(Locale.ROOT)),
                fields.choice("timeUnit", ReadOptions.TimeUnit.values()),
                fields.choice("fourierSign", ReadOptions.FourierSign.values()),
                fields.flag("bipolar"),
                fields.integers("kspaceCentre", 0, 65_535),
                fields.choice("echoCounter", LOOPS, Counter::toString),
                fields.choice("thirdAxis", ReadOptions.ThirdAxis.values()),
                fields.flags("mtPulse"));
    }
}
