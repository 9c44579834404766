package org.relaxmap.pipeline.cohort;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.relaxmap.formats.bids.ScanName;
import org.relaxmap.pipeline.InputFile;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Options;

/**
 * One scan of a subject's session. Its files are read only when its job is asked for, so that a bad one fails alone.
 *
 * @param job from the cohort's options; it may throw {@link org.relaxmap.mri.BadInputException}
 * @param anonymous takes out of a message any file names that may name the patient
 */
record Visit(ScanName name, Function<Options, Job> job, UnaryOperator<String> anonymous) {
    /** @param account what was taken and left, in sentences */
    record Job(Inputs inputs, Options options, List<String> account) {
        List<InputFile> files() {
            return Stream.of(inputs.kspace(), inputs.b1(), inputs.doubleAngle())
                    .flatMap(List::stream)
                    .toList();
        }
    }
}
