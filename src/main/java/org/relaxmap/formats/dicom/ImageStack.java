package org.relaxmap.formats.dicom;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.twix.Ascconv;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

/** The slices of one DICOM series that state one contrast. Where each place occurs twice, they are two volumes. */
public final class ImageStack {
    private static final int MAX_VOXELS = 1 << 24;

    /** Positions are written as decimals, by some scanners to 0.01 mm. */
    private static final double SAME_PLACE_MM = 0.1;

    public enum Content {
        MAGNITUDE,
        FLIP_ANGLES,
        OTHER
    }

    /** A number that is not stated is zero. */
    public record Contrast(Content content, double repetitionTimeMs, double echoTimeMs, double flipAngleDeg) {}

    /** Whose it is. What is not stated is empty. */
    public record Patient(String name, String id, String birthDate, String frameOfReferenceUid) {
        @Override
        public String toString() {
            return "Patient[withheld]";
        }
    }

    public record Series(String uid, int number, String description) {}

    private record Slice(Geometry plane, double echo, double instance, int frame, float[] pixels) {}

    private final Series series;
    private final Contrast contrast;
    private final Patient patient;
    private final Map<DicomFiles.Source, List<Integer>> frames = new LinkedHashMap<>();
    private long voxels;
    private int slices;

    ImageStack(Frame first) {
        Attributes file = first.attributes();
        series = new Series(
                file.text(Tag.SERIES_INSTANCE_UID),
                (int) file.number(Tag.SERIES_NUMBER, 0),
                file.text(Tag.SERIES_DESCRIPTION));
        contrast = first.contrast();
        patient = new Patient(
                file.text(Tag.PATIENT_NAME),
                file.text(Tag.PATIENT_ID),
                file.text(Tag.PATIENT_BIRTH_DATE),
                file.text(Tag.FRAME_OF_REFERENCE_UID));
    }

    void add(DicomFiles.Source source, Frame frame) {
        frames.computeIfAbsent(source, _ -> new ArrayList<>()).add(frame.index());
        voxels += (long)
                (frame.attributes().number(Tag.ROWS, 0) * frame.attributes().number(Tag.COLUMNS, 0));
        slices++;
    }

    public Series series() {
        return series;
    }

    public Contrast contrast() {
        return contrast;
    }

    public Patient patient() {
        return patient;
    }

    /** Of all its volumes. */
    public long voxels() {
        return voxels;
    }

    /** What messages call it. Its description is left out, since that is typed and may name a patient. */
    public String name() {
        return "DICOM series " + series.number();
    }

    public List<Path> files() {
        return frames.keySet().stream().map(DicomFiles.Source::path).distinct().toList();
    }

    /** Empty unless a Siemens scanner wrote it. Each software line keeps this text in another private attribute. */
    public Ascconv protocol() {
        return Ascconv.in(new String(frames.keySet().iterator().next().bytes(), ISO_8859_1));
    }

    /** Reads the pixels. The volumes come in the order of their echoes and instances. */
    public List<Volume> volumes() {
        if (voxels > MAX_VOXELS) {
            throw refusal("is past the limit of " + Notes.count(MAX_VOXELS, "voxel")
                    + ". Convert it to NIfTI with dcm2niix.");
        }
        List<Slice> all = new ArrayList<>(slices);
        frames.forEach((source, wanted) -> all.addAll(Notes.about(source.name(), () -> read(source, wanted))));
        Vec3 normal = all.getFirst().plane().stepZMm().unit();
        all.sort(Comparator.comparingDouble(slice -> slice.plane().originMm().dot(normal)));
        Vec3 first = all.getFirst().plane().originMm();
        int count = (int) all.stream()
                .filter(slice -> isSamePlace(slice.plane().originMm(), first))
                .count();
        if (slices % count != 0) {
            throw uneven();
        }
        for (int start = 0; start < slices; start += count) {
            all.subList(start, start + count)
                    .sort(Comparator.comparingDouble(Slice::echo)
                            .thenComparingDouble(Slice::instance)
                            .thenComparingInt(Slice::frame));
        }
        return IntStream.range(0, count)
                .mapToObj(volume -> stacked(IntStream.range(0, slices / count)
                        .mapToObj(z -> all.get(z * count + volume))
                        .toList()))
                .toList();
    }

    private static List<Slice> read(DicomFiles.Source source, List<Integer> wanted) {
        List<Frame> inFile = Frame.allOf(Attributes.ofFile(source.bytes()));
        return wanted.stream()
                .map(inFile::get)
                .map(frame -> new Slice(
                        frame.plane(),
                        frame.attributes().number(Tag.ECHO_NUMBERS, 0),
                        frame.attributes().number(Tag.INSTANCE_NUMBER, 0),
                        frame.index(),
                        frame.pixels()))
                .toList();
    }

    private Volume stacked(List<Slice> ordered) {
        Geometry first = ordered.getFirst().plane();
        Shape plane = first.shape();
        Vec3 span = ordered.getLast().plane().originMm().minus(first.originMm());
        Vec3 step = ordered.size() == 1 ? first.stepZMm() : span.times(1.0 / (ordered.size() - 1));
        var grid = new Geometry(
                new Shape(plane.nx(), plane.ny(), ordered.size()),
                first.originMm(),
                first.stepXMm(),
                first.stepYMm(),
                step);
        Volume volume = Volume.zeros(grid);
        for (int z = 0; z < ordered.size(); z++) {
            Slice slice = ordered.get(z);
            if (!slice.plane().shape().equals(plane)
                    || !(grid.signedVoxelVolumeMm3() > 0)
                    || !isSamePlace(slice.plane().originMm(), grid.positionMm(0, 0, z))
                    || !isSamePlace(
                            slice.plane().positionMm(plane.nx(), plane.ny(), 0),
                            grid.positionMm(plane.nx(), plane.ny(), z))) {
                throw uneven();
            }
            System.arraycopy(slice.pixels(), 0, volume.values(), z * slice.pixels().length, slice.pixels().length);
        }
        return volume;
    }

    private static boolean isSamePlace(Vec3 one, Vec3 other) {
        return one.distanceTo(other) < SAME_PLACE_MM;
    }

    private BadInputException uneven() {
        return refusal(
                "is no even stack of parallel slices, so some of its files are probably missing. Give all of them.");
    }

    private BadInputException refusal(String complaint) {
        return new BadInputException(name() + " " + complaint);
    }
}
