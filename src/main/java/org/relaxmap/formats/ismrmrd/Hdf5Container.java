package org.relaxmap.formats.ismrmrd;

import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.VariableLength;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.ismrmrd.hdf5.Dataset;
import org.relaxmap.formats.ismrmrd.hdf5.HeapCollection;
import org.relaxmap.formats.ismrmrd.hdf5.HeapCollection.Pointer;
import org.relaxmap.formats.ismrmrd.hdf5.Node;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.OtherDataException;
import org.relaxmap.formats.raw.RawFile;
import org.relaxmap.formats.raw.RecordHeader;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SampleLayout;
import org.relaxmap.formats.raw.SampleReader;
import org.relaxmap.mri.BadInputException;

/** Indexes every group of an HDF5 file that holds an XML header and records. */
final class Hdf5Container {
    private static final int MAX_DEPTH = 8;
    /** Headers compress without bound, but samples do not: one takes this much of a heap. */
    private static final int MIN_RECORD_BYTES = 24;
    /** A heap's address and a record's number share a long: the limits on bytes and records leave room for both. */
    private static final int RECORD_BITS = 23;

    private final RawFile file;
    private final Budget budget;
    private final Notes notes;
    private final Set<Node> visited = new HashSet<>();
    private final Map<String, Group> groups = new TreeMap<>();
    private boolean images;

    private record Group(Dataset xml, Dataset data) {}

    Hdf5Container(RawFile file, Budget budget, Notes notes) {

        this.file = file;
        this.budget = budget;
        this.notes = notes;
    }

    List<Measurement> read(Node root) {
        refuseOtherFormats(root.children().keySet());
        search(root, "", 0);
        if (groups.isEmpty()) {
            throw images
                    ? imagesOnly()
                    : new OtherDataException("This HDF5 file is not ISMRMRD raw data: no group holds both \"xml\" and "
                            + "\"data\". Convert the scanner's raw data as docs/input.md describes.");
        }
        List<Measurement> measurements = new ArrayList<>();
        groups.forEach((path, group) -> {
            String label = groups.size() == 1 ? file.name() : file.name() + " (group " + Notes.quoted(path) + ")";
            var header = XmlHeader.parse(xml(group.xml), notes);
            measurements.add(new Measurement(
                    label,
                    path,
                    file,
                    header,
                    new XmlProtocol(header.root()),
                    records(group.data),
                    SampleReader.CONTIGUOUS));
        });
        return measurements;
    }

    private static void refuseOtherFormats(Set<String> names) {
        if (names.contains("ArchiveMetaData") || names.contains("DownloadData.xml")) {
            throw new OtherDataException(
                    "This is a GE ScanArchive, not ISMRMRD. Convert it with ge2ismrmrd, from ge_to_ismrmrd.");
        }
        if (names.contains("kspace") && names.contains("ismrmrd_header")) {
            throw new OtherDataException("This is a fastMRI file: one k-space array, without the records and geometry "
                    + "of ISMRMRD. Convert the scanner's raw data as docs/input.md describes.");
        }
    }

    static BadInputException imagesOnly() {
        return new OtherDataException("The file holds only reconstructed images, and Relaxmap needs raw k-space. "
                + "Give the converter's output, not a reconstruction's.");
    }

    private void search(Node node, String path, int depth) {
        if (depth > MAX_DEPTH || !visited.add(node)) {
            return;
        }
        Map<String, Node> children = node.children();
        Optional<Dataset> xml = Optional.ofNullable(children.get("xml")).flatMap(Node::asDataset);
        Optional<Dataset> data = Optional.ofNullable(children.get("data"))
                .flatMap(Node::asDataset)
                .filter(dataset -> dataset.isList() && dataset.type() instanceof CompoundDataType);
        if (xml.isPresent() && data.isPresent()) {
            groups.put(path, new Group(xml.get(), data.get()));
            Limit.MEASUREMENTS.check(groups.size());
        } else if (data.isPresent()) {
            throw new BadInputException("The group " + Notes.quoted(path) + " has records but no XML header "
                    + "(\"xml\"). Convert the scan again.");
        } else if (children.containsKey("header") && children.containsKey("data")) {
            images = true;
        } else {
            children.forEach((child, next) -> search(next, path.isEmpty() ? child : path + "/" + child, depth + 1));
        }
    }

    /** The header is a variable-length string as a rule, but also a fixed one or an array of bytes. */
    private byte[] xml(Dataset dataset) {
        var bytes = new ByteArrayOutputStream();
        int size = dataset.type().getSize();
        if (!dataset.isList()) {
            throw RawFile.damaged("its XML header is not a string");
        } else if (dataset.type() instanceof VariableLength) {
            if (dataset.length() != 1 || size != Pointer.BYTES) {
                throw RawFile.damaged("its XML header is not one string");
            }
            dataset.forEach(element -> {
                Pointer text = Pointer.at(element, 0);
                budget.countMeasurement(text.elements());
                if (text.elements() > 0) {
                    long offset = dataset.heapAt(text.collection()).take(text.index(), text.elements());
                    bytes.writeBytes(file.read(offset, (int) text.elements()).array());
                }
            });
        } else {
            budget.countMeasurement((long) Math.min(Integer.MAX_VALUE, (double) dataset.length() * size));
            byte[] piece = new byte[dataset.length() == 0 ? 0 : size];
            dataset.forEach(element -> {
                element.get(piece);
                bytes.writeBytes(piece);
            });
        }
        return bytes.toByteArray();
    }

    private RecordTable records(Dataset dataset) {
        Limit.RECORDS.check(dataset.length());
        if (dataset.length() > file.size() / MIN_RECORD_BYTES) {
            throw RawFile.damaged(
                    "it announces " + Notes.count(dataset.length(), "record") + ", more than its size can hold");
        }
        var type = new RecordType((CompoundDataType) dataset.type());
        var records = new RecordTable(budget, AcquisitionHeader.FLAG_NAMES);
        var heapIndexes = new RecordTable.RecordColumn();
        dataset.forEach(element -> {
            var header = new AcquisitionHeader(type.packedHeader(element));
            Pointer samples = type.samples(element);
            if (samples.elements() == 0) {
                header.bytes().putChar(AcquisitionField.NUMBER_OF_SAMPLES.offset(), (char) 0);
            }
            RecordHeader stated = header.record(samples.collection());
            if (samples.elements() > 0 && stated.layout().bytes() == 0) {
                throw new BadInputException(
                        "A record holds samples, but its number_of_samples or active_channels is zero, so their layout is unknown. Let the writer set both counts.");
            }
            if (!records.add(stated)) {
                return;
            }
            int record = records.size() - 1;
            checkSize(records.layout(record), samples);
            file.require(samples.collection(), 0);
            heapIndexes.set(record, samples.index());
            if (Trajectories.isSpotChecked(records)) {
                type.trajectory(element)
                        .filter(points -> points.elements() * Float.BYTES == header.trajectoryBytes())
                        .map(points ->
                                dataset.heapAt(points.collection()).take(points.index(), header.trajectoryBytes()))
                        .ifPresent(offset -> Trajectories.check(file, offset, header));
            }
        });
        locateSamples(dataset, records, heapIndexes);
        return records;
    }

    private static void checkSize(SampleLayout readout, Pointer samples) {
        if (samples.elements() * Float.BYTES != readout.bytes()) {
            throw RawFile.damaged("its sizes contradict each other: a record announces "
                    + Notes.count(readout.samples(), "sample") + " from " + Notes.count(readout.coils(), "coil")
                    + " but holds " + Notes.count(samples.elements() / 2, "complex value"));
        }
    }

    /** Replaces each record's heap by the place of its samples, walking each heap once whatever the records' order. */
    private void locateSamples(Dataset dataset, RecordTable records, RecordTable.RecordColumn heapIndexes) {
        long[] byHeap = new long[records.size()];
        Arrays.setAll(byHeap, record -> records.offset(record) << RECORD_BITS | record);
        Arrays.sort(byHeap);
        long previousEnd = 0;
        for (int i = 0; i < byHeap.length; ) {
            long address = byHeap[i] >> RECORD_BITS;
            if (address < previousEnd) {
                throw RawFile.damaged("its HDF5 heaps overlap");
            }
            HeapCollection heap = dataset.heapAt(address);
            previousEnd = heap.end();
            for (; i < byHeap.length && byHeap[i] >> RECORD_BITS == address; i++) {
                int record = (int) (byHeap[i] & ((1 << RECORD_BITS) - 1));
                records.setOffset(
                        record,
                        heap.take(
                                heapIndexes.get(record), records.layout(record).bytes()));
                budget.step();
            }
        }
    }
}
