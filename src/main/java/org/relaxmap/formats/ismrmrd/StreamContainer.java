package org.relaxmap.formats.ismrmrd;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RecordHeader;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleReader;
import org.relaxmap.mri.BadInputException;

/** Indexes a saved MRD version 1 stream, or several that were joined. */
final class StreamContainer {
    private static final int CONFIG_NAME = 1;
    private static final int CONFIG_TEXT = 2;
    private static final int HEADER = 3;
    private static final int CLOSE = 4;
    private static final int TEXT = 5;
    private static final int ACQUISITION = 1008;
    private static final int IMAGE = 1022;
    private static final int WAVEFORM = 1026;
    private static final int ARRAY = 1030;
    /** The size of an element, by the type code of an image or array. */
    private static final int[] ELEMENT_BYTES = {0, 2, 2, 4, 4, 4, 8, 8, 16};

    private final RawFile file;
    private final Budget budget;
    private final Notes notes;
    private long position;
    private boolean images;

    StreamContainer(RawFile file, Budget budget, Notes notes) {

        this.file = file;
        this.budget = budget;
        this.notes = notes;
    }

    static boolean canStartWith(int id) {
        return id == CONFIG_NAME || id == CONFIG_TEXT || id == HEADER || id == TEXT;
    }

    List<Measurement> read() {
        List<Measurement> measurements = new ArrayList<>();
        Measurement open = null;
        boolean endMarked = false;
        while (position < file.size()) {
            int id = next(Character.BYTES).getChar();
            if (id == HEADER && open == null) {
                open = measurement(measurements.size());
                measurements.add(open);
                endMarked = false;
            } else if (id == ACQUISITION && open != null) {
                endMarked = acquisition(open.records());
            } else {
                budget.countRecord();
                skipBody(id);
                open = id == CLOSE ? null : open;
            }
        }
        if (measurements.stream().allMatch(m -> m.records().size() + m.records().empty() == 0)) {
            throw images ? Hdf5Container.imagesOnly() : RawFile.damaged("the stream holds no raw data records");
        }
        if (open != null && !endMarked) {
            throw new BadInputException("The stream is truncated: it has no close message, and its last record is not "
                    + "flagged as the last of the measurement. Copy or save it again.");
        } else if (open != null) {
            notes.interpret("The stream has no close message, but its last record is flagged as the last.");
        }
        return measurements;
    }

    private Measurement measurement(int number) {
        long length = Integer.toUnsignedLong(next(Integer.BYTES).getInt());
        budget.countMeasurement(length);
        var header = XmlHeader.parse(next((int) length).array(), notes);
        String label = number == 0 ? file.name() : file.name() + " (stream " + (number + 1) + ")";
        return new Measurement(
                label,
                null,
                file,
                header,
                new XmlProtocol(header.root()),
                new RecordTable(budget, AcquisitionHeader.FLAG_NAMES),
                SampleReader.CONTIGUOUS);
    }

    /** Returns whether the record is flagged as the measurement's last. */
    private boolean acquisition(RecordTable records) {
        var header = new AcquisitionHeader(next(AcquisitionField.HEADER_BYTES));
        long trajectory = position;
        RecordHeader record = header.record(trajectory + header.trajectoryBytes());
        skip(header.trajectoryBytes());
        if (records.add(record) && Trajectories.isSpotChecked(records)) {
            Trajectories.check(file, trajectory, header);
        }
        skip(record.layout().bytes());
        return header.isLastInMeasurement();
    }

    private void skipBody(int id) {
        switch (id) {
            case CLOSE -> {}
            case CONFIG_NAME -> skip(1024);
            case CONFIG_TEXT, TEXT ->
                skip(Integer.toUnsignedLong(next(Integer.BYTES).getInt()));
            case WAVEFORM -> {
                ByteBuffer header = next(40);
                skip(4L * header.getChar(28) * header.getChar(30));
            }
            case IMAGE -> {
                images = true;
                ByteBuffer header = next(198);
                skip(next(Long.BYTES).getLong());
                double pixels = (double) header.getChar(16) * header.getChar(18) * header.getChar(20);
                skip((long) (pixels * header.getChar(34) * elementBytes(header.getChar(2))));
            }
            case ARRAY -> {
                ByteBuffer header = next(6);
                double bytes = elementBytes(header.getChar(0));
                for (int axis = 0; axis < header.getChar(4); axis++) {
                    bytes *= next(Long.BYTES).getLong();
                }
                skip((long) bytes);
            }
            default ->
                throw RawFile.damaged("the stream has an unknown or misplaced message (id " + id + ") at byte "
                        + (position - Character.BYTES));
        }
    }

    private static int elementBytes(int typeCode) {
        if (typeCode < 1 || typeCode >= ELEMENT_BYTES.length) {
            throw RawFile.damaged("the stream has an image or array of an unknown type");
        }
        return ELEMENT_BYTES[typeCode];
    }

    private ByteBuffer next(int bytes) {
        position += bytes;
        return file.read(position - bytes, bytes);
    }

    private void skip(long bytes) {
        file.require(position, bytes);
        position += bytes;
    }
}
