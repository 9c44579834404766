package org.relaxmap.formats.pulseq;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordHeader;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedEncoding.Calibration;
import org.relaxmap.formats.raw.StatedEncoding.Extent;
import org.relaxmap.formats.raw.StatedEncoding.Space;
import org.relaxmap.formats.raw.StatedProtocol;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.FindingKind;

/** A Pulseq measurement that came without its sequence. Only its records and the options describe it. */
final class UnsequencedRecords {
    /** Halfway from square voxels to a twofold read-out. */
    private static final double OVERSAMPLED_FROM = 1.5;

    private final Measurement measurement;
    private final ReadOptions options;
    private final RecordTable table;
    private final int[] imaging;

    private record Unstated(StatedEncoding only) implements StatedProtocol {
        @Override
        public StatedEncoding encoding(int number) {
            return only;
        }

        @Override
        public boolean isProductSequence() {
            return false;
        }
    }

    UnsequencedRecords(Measurement measurement, ReadOptions options) {
        this.measurement = measurement;
        this.options = options;
        table = measurement.records();
        imaging = table.withRole(RecordRole.IMAGING).toArray();
    }

    /** @param alone whether it is the scan's only measurement with images */
    Measurement described(boolean alone, Notes notes) {
        boolean labelled = isLabelled();
        boolean severalAngles = !alone || varies(table, Counter.SET) || varies(table, Counter.REPETITION);
        if ((varies(table, Counter.CONTRAST) && options.echoTimesMs() == null)
                || (severalAngles && (options.flipAnglesDeg() == null || options.repetitionTimeMs() == null))) {
            throw needsSequence("");
        }
        RecordTable described = renumbered(labelled ? 1 : unlabelledEchoes());
        StatedEncoding encoding = encoding(described);
        String sentence = "The scan was played through Pulseq, and its .seq file was not given. "
                + (labelled ? "Its lines were placed by their labels" : "Its lines were taken to be in order")
                + ", and the field of view is the raw file's, which may be wrong. The image may be mirrored, and neither "
                + "the slab's profile nor the spoiling is known. Give the .seq file with the raw file.";
        // Only the sequence knows how thick its slab is, and how it was excited.
        if (encoding.encoded().z().size() > 1) {
            notes.doubt(FindingKind.SEQUENCE_MISSING, sentence);
        } else {
            notes.warn(FindingKind.SEQUENCE_MISSING, sentence);
        }
        checkRepetitionTime(described, notes);
        return measurement.with(new Unstated(encoding), described);
    }

    static boolean varies(RecordTable records, Counter counter) {
        return records.values(counter, records.withRole(RecordRole.IMAGING).toArray())
                        .size()
                > 1;
    }

    /** Without labels, the line counter counts the records. It does so too for the labelled lines of one image. */
    private boolean isLabelled() {
        RecordTable.RecordColumn lines = table.column(Counter.KSPACE_ENCODING_STEP_1);
        return IntStream.range(0, imaging.length).anyMatch(i -> lines.get(imaging[i]) != i);
    }

    /** Echoes follow each other after every pulse, so the time stamps repeat with their number. */
    private int unlabelledEchoes() {
        int echoes = options.echoTimesMs() == null ? 1 : options.echoTimesMs().size();
        boolean fits = imaging.length % echoes == 0
                && imaging.length / echoes <= table.layout(imaging[0]).samples()
                && Stamps.repeatEvery(echoes, table, imaging);
        if (!fits) {
            throw needsSequence(
                    options.echoTimesMs() == null
                            ? ""
                            : " Its records have no labels, and are not one slice with the "
                                    + Notes.count(echoes, "echo time") + " of the option.");
        }
        return echoes;
    }

    private BadInputException needsSequence(String further) {
        String named = measurement
                .header()
                .pulseq()
                .filter(stamp -> !stamp.name().isBlank())
                .map(stamp -> ", " + Notes.quoted(stamp.name()) + ",")
                .orElse("");
        return new BadInputException(
                "It was played through Pulseq, so the flip angle and the times that it states mean "
                        + "nothing. Give its .seq file" + named
                        + " with it, or state them with the options flipAnglesDeg, "
                        + "echoTimesMs and repetitionTimeMs." + further);
    }

    /** Also drops the centre of k-space that the scanner states in the user counters, which is meaningless too. */
    private RecordTable renumbered(int echoes) {
        RecordTable renumbered = table.emptyCopy();
        for (int record = 0; record < table.size(); record++) {
            RecordHeader header = table.header(record);
            int line = header.counters().applyAsInt(Counter.KSPACE_ENCODING_STEP_1);
            renumbered.add(new RecordHeader(
                    header.layout(),
                    header.placement(),
                    counter -> switch (counter) {
                        case KSPACE_ENCODING_STEP_1 -> line / echoes;
                        case CONTRAST -> header.counters().applyAsInt(counter) + line % echoes;
                        case USER5, USER6 -> 0;
                        default -> header.counters().applyAsInt(counter);
                    },
                    header.stamp(),
                    header.offset()));
        }
        return renumbered;
    }

    /** The grid that the records span. The interpreter shows the sequence's field of view, if it defines one. */
    private StatedEncoding encoding(RecordTable records) {
        SampleLayout layout = table.layout(imaging[0]);
        Space stated = measurement.protocol().encoding(layout.encoding()).recon();
        var y = new Extent(
                spanned(records, Counter.KSPACE_ENCODING_STEP_1), stated.y().fovMm());
        var z = new Extent(
                spanned(records, Counter.KSPACE_ENCODING_STEP_2), stated.z().fovMm());
        double squareColumns = y.size() * stated.x().fovMm() / y.fovMm();
        int oversampling = layout.kept() > OVERSAMPLED_FROM * squareColumns ? 2 : 1;
        return new StatedEncoding(
                new Space(new Extent(layout.kept(), oversampling * stated.x().fovMm()), y, z),
                new Space(new Extent(layout.kept() / oversampling, stated.x().fovMm()), y, z),
                Map.of(),
                Calibration.UNSTATED,
                StatedEncoding.CARTESIAN,
                false);
    }

    /** Even, as an undersampled scan may lack its last line. */
    private int spanned(RecordTable records, Counter counter) {
        int last = records.values(counter, imaging).getLast();
        return last == 0 ? 1 : (last + 2) / 2 * 2;
    }

    private void checkRepetitionTime(RecordTable records, Notes notes) {
        List<Double> givenMs = options.repetitionTimeMs();
        if (givenMs != null && givenMs.stream().allMatch(time -> Stamps.contradict(time, records))) {
            notes.doubt(
                    FindingKind.OPTION_AGAINST_DATA,
                    "By their time stamps the lines are " + Notes.figure(Stamps.repetitionMs(records))
                            + " ms apart, so the option repetitionTimeMs is probably wrong.");
        }
    }
}
