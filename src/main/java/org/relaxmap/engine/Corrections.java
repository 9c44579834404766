package org.relaxmap.engine;

import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.relaxmap.engine.correction.Remedy;
import org.relaxmap.engine.correction.patient.FrequencyChange;
import org.relaxmap.engine.correction.patient.HeadMotion;
import org.relaxmap.engine.correction.patient.ImageMotion;
import org.relaxmap.engine.correction.patient.ReceiveChange;
import org.relaxmap.engine.correction.patient.SurveyedScan;
import org.relaxmap.engine.correction.receiver.ReceiverGain;
import org.relaxmap.engine.correction.samples.Clipping;
import org.relaxmap.engine.correction.samples.Interference;
import org.relaxmap.engine.correction.samples.Spikes;
import org.relaxmap.engine.correction.samples.Transient;
import org.relaxmap.engine.correction.samples.Wrap;
import org.relaxmap.engine.encoding.Compute;
import org.relaxmap.engine.images.GivenImages;
import org.relaxmap.engine.maps.FittedMaps;
import org.relaxmap.engine.maps.SolvedImages;
import org.relaxmap.engine.tissue.SaturationCorrection;
import org.relaxmap.engine.tissue.SpoilingCorrection;
import org.relaxmap.engine.tissue.TransmitCorrection;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Scan;

/** Every correction, in order. Each is measured on what those before it have left. */
record Corrections(Compute compute, Set<Correction> allowed, Consumer<Finding> findings) {
    private static final List<Step<?>> IN_ORDER = List.of(
            new Step<>(Scan.class, Correction.SPIKES, Spikes::measure),
            new Step<>(Scan.class, null, Clipping::measure),
            new Step<>(Scan.class, Correction.GAIN, ReceiverGain::measure),
            new Step<>(Scan.class, null, Interference::measure),
            new Step<>(Scan.class, null, Transient::measure),
            new Step<>(Scan.class, null, Wrap::measure),
            new Step<>(SurveyedScan.class, Correction.MOTION, HeadMotion::measure),
            new Step<>(SurveyedScan.class, Correction.FREQUENCY, FrequencyChange::measure),
            new Step<>(GivenImages.class, Correction.MOTION, ImageMotion::measure),
            new Step<>(SolvedImages.class, Correction.MOTION, ReceiveChange::measure),
            new Step<>(FittedMaps.class, Correction.B1, TransmitCorrection::measure),
            new Step<>(FittedMaps.class, null, SpoilingCorrection::measure),
            new Step<>(FittedMaps.class, null, SaturationCorrection::measure));

    /**
     * @param subject what it works on, which decides the stage that it follows
     * @param option its switch in the option {@code corrections}, if it has one
     */
    private record Step<T>(Class<T> subject, @Nullable Correction option, BiFunction<Compute, T, Remedy<T>> measure) {}

    /** Takes the steps that work on this kind of subject. */
    <T> T applyTo(T subject, Class<T> kind) {
        T corrected = subject;
        for (Step<?> step : IN_ORDER) {
            if (step.subject == kind) {
                corrected = kind.cast(take(step, corrected));
            }
        }
        return corrected;
    }

    private <T> T take(Step<T> step, Object given) {
        T subject = step.subject.cast(given);
        Remedy<T> remedy = step.measure.apply(compute, subject);
        boolean applied = step.option == null || allowed.contains(step.option);
        remedy.findings(applied).forEach(findings);
        return applied ? remedy.applyTo(subject) : subject;
    }
}
