package org.relaxmap.formats.twix;

import java.util.ArrayList;
import java.util.List;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.OtherDataException;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RawFormat;
import org.relaxmap.formats.raw.RecordRole;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.mri.FindingKind;

/** A Siemens raw file. Its last measurement is the scan, and those before it prepared the scanner. */
public final class Twix implements RawFormat {
    /** The share of the sampled band that the receiver's filter passes, as Siemens's converter states it. */
    private static final double FILTER_BANDWIDTH = 0.793;

    /** The filter correlates neighbouring samples of noise by 0.24. */
    private static final double FILTER_CORRELATION =
            Math.sin(Math.PI * FILTER_BANDWIDTH) / (Math.PI * FILTER_BANDWIDTH);

    private static final int NOISE_RECORDS_JUDGED = 8;

    @Override
    public boolean recognises(RawFile file) {
        return Section.startsVb(file.start()) || Section.startsDirectory(file.start());
    }

    @Override
    public List<Measurement> read(RawFile file, Budget budget, Notes notes) {
        List<Section> sections = Section.of(file);
        Ascconv protocol = protocolOf(sections.getLast());
        SequenceKind kind = SequenceKind.of(protocol);
        Measurement scan = measurement(file.name(), sections.getLast(), kind, protocol, budget, notes);
        if (scan.records().size() == 0) {
            throw new OtherDataException(
                    kind == SequenceKind.ADJUSTMENT
                            ? "This is one of the scanner's adjustments, with no image and no noise. Leave it out."
                            : "The measurement holds no lines, so it was stopped before it began. Leave it out, or scan again.");
        }
        List<Measurement> measurements = new ArrayList<>(List.of(scan));
        for (int i = sections.size() - 2; i >= 0 && measurements.size() == 1; i--) {
            Section section = sections.get(i);
            String name = file.name() + " (adjustment " + (i + 1) + ")";
            Measurement earlier =
                    measurement(name, section, SequenceKind.ADJUSTMENT, protocolOf(section), budget, notes);
            if (earlier.records().has(RecordRole.NOISE)) {
                measurements.add(earlier);
            }
        }
        measurements.forEach(_ -> budget.countMeasurement(0));
        if (sections.size() > 1) {
            notes.interpret(
                    "The last measurement of a Siemens file is its scan. Of those before it, only noise was read.");
        }
        return measurements;
    }

    private static Ascconv protocolOf(Section section) {
        Ascconv protocol = Ascconv.in(section.buffer("MeasYaps"));
        if (protocol.isEmpty()) {
            throw Section.damaged("a measurement has no protocol (the ASCCONV text in MeasYaps)");
        }
        return protocol;
    }

    private static Measurement measurement(
            String name, Section section, SequenceKind kind, Ascconv protocol, Budget budget, Notes notes) {
        // The scan names the patient. An adjustment may have been made before they were moved, or renamed.
        var tree = new XProtocol(
                kind == SequenceKind.ADJUSTMENT ? "" : section.buffer("Config") + section.buffer("Dicom"));
        RecordIndex index = RecordIndex.of(section, kind, protocol, budget);
        if (index.stoppedEarly()) {
            notes.doubt(
                    FindingKind.CONTRAST_INCOMPLETE,
                    name
                            + " lacks the line that ends its scan, so it was stopped part-way. Repeat it, or leave it out.");
        }
        return new Measurement(
                name,
                null,
                section.file(),
                TwixHeader.of(protocol, tree, kind, noiseBandwidth(section.file(), index)),
                kind == SequenceKind.GRADIENT_ECHO
                        ? TwixProtocol.ofGradientEcho(protocol, tree, index.table())
                        : TwixProtocol.ofRecords(protocol, index.table()),
                index.table(),
                index.reader());
    }

    /** No header states it, and tools that cut the oversampling out of a file cut the filter's edges out too. */
    private static double noiseBandwidth(RawFile file, RecordIndex index) {
        double power = 0;
        double shared = 0;
        for (int record : index.table()
                .withRole(RecordRole.NOISE)
                .limit(NOISE_RECORDS_JUDGED)
                .toArray()) {
            SampleLayout layout = index.table().layout(record);
            float[] noise = new float[layout.values()];
            index.reader().read(file, index.table().offset(record), layout, noise);
            for (int i = 2; i < noise.length; i++) {
                power += (double) noise[i] * noise[i];
                shared += (double) noise[i] * noise[i - 2];
            }
        }
        return shared > power * FILTER_CORRELATION / 2 ? FILTER_BANDWIDTH : 1;
    }
}
