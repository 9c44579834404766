package org.relaxmap.formats.ismrmrd;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.CONTRAST;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.KSPACE_ENCODE_STEP_1;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.KSPACE_ENCODE_STEP_2;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.POSITION;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SEGMENT;
import static org.relaxmap.formats.ismrmrd.AcquisitionField.SLICE;
import static org.relaxmap.mri.Verdict.DOUBTFUL;
import static org.relaxmap.mri.Verdict.GOOD;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** A counter that holds something else than its name says. */
class CounterUseTest extends HeadCase {
    private static final String SAYS_3D =
            "<userParameters><userParameterString><name>mrAcquisitionType</name><value>3D</value>"
                    + "</userParameterString></userParameters>";

    private static Draft moved(Draft draft, AcquisitionField from, AcquisitionField to) {
        return draft.each(line -> {
            int other = line.get(to);
            line.set(to, line.get(from)).set(from, other);
        });
    }

    /** The slice, so many times, 5 mm apart. */
    private static Draft stack(int slices) {
        Draft draft = slice().keep(_ -> false);
        IntStream.range(0, slices)
                .forEach(i -> draft.lines.addAll(slice().each(line -> line.set(SLICE, i)
                                .set(POSITION, new Vec3(0, 0, 5 * i))
                                .scale(1 + i / 64f))
                        .lines));
        return draft;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void geCountsPartitionsInSlice(boolean eachWithAPosition) {
        Draft draft = slab().vendor("GE MEDICAL SYSTEMS")
                .append("ismrmrdHeader", SAYS_3D)
                .replace("kspace_encoding_step_2>", "slice>");
        if (eachWithAPosition) {
            Vec3 step = new Vec3(0, 0, 12);
            draft.each(line -> line.set(POSITION, step.times(line.kz() - NZ / 2)));
        }
        reading(moved(draft, KSPACE_ENCODE_STEP_2, SLICE))
                .gives(slab())
                .finds("counter-reassigned", GOOD, "slice holds the partitions");
    }

    @Test
    void theMatrixAndTheSamplesShowPartitionsWithoutAVendor() {
        reading(moved(slab(), KSPACE_ENCODE_STEP_2, SLICE)).gives(slab());
    }

    @Test
    void aHeaderAgainstTheSamplesNamesTheOption() {
        String space = Draft.space(16, NY, 1, 256, 232, 144);
        Reading reading = reading(moved(slab(), KSPACE_ENCODE_STEP_2, SLICE)
                .content("encodedSpace", space)
                .content("reconSpace", space));
        reading.isRefused("partitions", "thirdAxis")
                .with("'thirdAxis': 'partitions'")
                .gives(slab());
        reading.with("'thirdAxis': 'slices'").finds("option-against-data", DOUBTFUL, "thirdAxis");
    }

    @Test
    void aSlabThatWasAlreadyTransformedStaysSlices() {
        reading(stack(9).vendor("GE MEDICAL SYSTEMS").append("ismrmrdHeader", SAYS_3D))
                .gives(stack(9))
                .records("already transformed");
    }

    @ParameterizedTest
    @EnumSource(names = {"KSPACE_ENCODE_STEP_2", "REPETITION", "PHASE"})
    void slicesMayCountElsewhere(AcquisitionField counter) {
        reading(moved(stack(4), SLICE, counter)).gives(stack(4)).finds("counter-reassigned", GOOD, "holds slices");
    }

    @ParameterizedTest
    @EnumSource(names = {"SEGMENT", "PHASE", "AVERAGE", "REPETITION", "SET", "SLICE"})
    void echoesMayCountElsewhere(AcquisitionField counter) {
        Draft draft = slab().append("encodingLimits", Draft.limits("set", 0, 2, 0) + Draft.limits("contrast", 0, 1, 0));
        draft.lines.sort(Comparator.comparingInt((Line line) -> line.set())
                .thenComparingInt(Line::ky)
                .thenComparingInt(Line::kz));
        reading(moved(draft, CONTRAST, counter))
                .gives(slab())
                .isSound()
                .finds("counter-reassigned", GOOD, "holds the echoes");
    }

    @Test
    void theOptionNamesTheCounterOfTheEchoes() {
        reading(moved(slab(), CONTRAST, AcquisitionField.REPETITION))
                .with("'echoCounter': 'repetition'")
                .gives(slab());
    }

    @Test
    void flipAnglesMayCountInSlice() {
        reading(slab().flipsIn(SLICE)).gives(slab());
        reading(slice().flipsIn(SLICE))
                .isRefused("flipAngleCounter")
                .with("'flipAngleCounter': 'slice'")
                .gives(slice());
    }

    @Test
    void linesMayCountElsewhere() {
        reading(moved(slice(), KSPACE_ENCODE_STEP_1, KSPACE_ENCODE_STEP_2)).gives(slice());
        reading(moved(slab(), KSPACE_ENCODE_STEP_1, SEGMENT)).gives(slab());
    }

    @Test
    void phaseEncodingCountersThatChangedPlacesAreReadWithADoubt() {
        reading(moved(slab(), KSPACE_ENCODE_STEP_1, KSPACE_ENCODE_STEP_2))
                .gives(slab())
                .finds("counter-reassigned", DOUBTFUL, "orientation");
    }

    @Test
    void aSliceMayClaimTwoPartitions() {
        reading(slice().content("encodedSpace", Draft.space(16, NY, 2, 256, 232, 5)))
                .gives(slice())
                .check(open -> assertThat(open.scan().geometry().shape()).isEqualTo(new Shape(16, NY, 1)));
    }
}
