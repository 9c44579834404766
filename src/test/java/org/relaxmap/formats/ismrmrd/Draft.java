package org.relaxmap.formats.ismrmrd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.relaxmap.formats.ismrmrd.write.Acquisition;
import org.relaxmap.formats.ismrmrd.write.IsmrmrdWriter;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Scan;
import org.relaxmap.numerics.Shape;

/** A measurement that starts as the cleanest ISMRMRD form of a scan, for a test to make it as some converter would. */
final class Draft {
    String xml;
    Function<String, byte[]> encoder = text -> text.getBytes(UTF_8);
    List<Line> lines = new ArrayList<>();
    List<Line> noise = new ArrayList<>();

    Draft(Scan scan) {
        xml = header(scan);
        for (int slice = 0; slice < scan.slabs().size(); slice++) {
            int contrast = 0;
            for (int flip = 0; flip < scan.protocol().excitations().size(); flip++) {
                int echoes =
                        scan.protocol().excitations().get(flip).echoTimesMs().size();
                for (int echo = 0; echo < echoes; echo++) {
                    addImage(scan, slice, contrast++, flip, echo);
                }
            }
        }
    }

    private void addImage(Scan scan, int slice, int contrast, int flip, int echo) {
        KSpace kspace = scan.slabs().get(slice).kspace();
        Geometry grid = scan.slabs().get(slice).encoded();
        Shape shape = kspace.shape();
        for (int place : kspace.samplings().get(contrast).lines()) {
            var line = new Line(kspace.coils(), new float[2 * kspace.coils() * shape.nx()]);
            kspace.read(contrast, place / shape.nz(), place % shape.nz(), line.samples);
            lines.add(line.set(AcquisitionField.KSPACE_ENCODE_STEP_1, place / shape.nz())
                    .set(AcquisitionField.KSPACE_ENCODE_STEP_2, place % shape.nz())
                    .set(AcquisitionField.SLICE, slice)
                    .set(AcquisitionField.SET, flip)
                    .set(AcquisitionField.CONTRAST, echo)
                    .set(AcquisitionField.POSITION, grid.centreMm())
                    .set(AcquisitionField.READ_DIR, grid.stepXMm().unit())
                    .set(AcquisitionField.PHASE_DIR, grid.stepYMm().unit())
                    .set(AcquisitionField.SLICE_DIR, grid.stepZMm().unit()));
        }
    }

    private static String header(Scan scan) {
        List<Excitation> flips = scan.protocol().excitations();
        Geometry encoded = scan.slabs().getFirst().encoded();
        return """
                <?xml version="1.0" encoding="utf-8"?>
                <ismrmrdHeader xmlns="http://www.ismrm.org/ISMRMRD">
                <subjectInformation><patientName>Doe^Jane</patientName><patientID>P-17</patientID></subjectInformation>
                <studyInformation><studyDate>2026-01-15</studyDate><studyTime>09:30:05</studyTime></studyInformation>
                <measurementInformation></measurementInformation>
                <acquisitionSystemInformation></acquisitionSystemInformation>
                <encoding><encodedSpace>%s</encodedSpace><reconSpace>%s</reconSpace>
                <encodingLimits>%s%s</encodingLimits><trajectory>cartesian</trajectory></encoding>
                <sequenceParameters>%s%s%s</sequenceParameters>
                </ismrmrdHeader>
                """.formatted(
                space(encoded),
                space(encoded.shape().nz() == 1 ? encoded : scan.geometry()),
                limits(
                        "kspace_encoding_step_1",
                        0,
                        encoded.shape().ny() - 1,
                        encoded.shape().ny() / 2),
                limits(
                        "kspace_encoding_step_2",
                        0,
                        encoded.shape().nz() - 1,
                        encoded.shape().nz() / 2),
                elements("TR", flips.stream().map(Excitation::repetitionTimeMs).distinct()),
                elements("TE", flips.getFirst().echoTimesMs().stream()),
                elements("flipAngle_deg", flips.stream().map(Excitation::flipAngleDeg)));
    }

    private static String space(Geometry grid) {
        Shape n = grid.shape();
        var mm = grid.voxelSizeMm();
        return space(n.nx(), n.ny(), n.nz(), (float) (n.nx() * mm.x()), (float) (n.ny() * mm.y()), (float)
                (n.nz() * mm.z()));
    }

    /** The matrix, then the field of view. */
    static String space(Number... sizes) {
        return ("<matrixSize><x>%s</x><y>%s</y><z>%s</z></matrixSize>"
                        + "<fieldOfView_mm><x>%s</x><y>%s</y><z>%s</z></fieldOfView_mm>")
                .formatted((Object[]) sizes);
    }

    static String limits(String counter, int minimum, int maximum, int centre) {
        return "<%s><minimum>%d</minimum><maximum>%d</maximum><center>%d</center></%1$s>"
                .formatted(counter, minimum, maximum, centre);
    }

    private static String elements(String name, Stream<?> values) {
        return values.map(value -> "<" + name + ">" + value + "</" + name + ">").collect(Collectors.joining());
    }

    /** Replaces a pattern, which must be there. */
    Draft replace(String pattern, String replacement) {
        assertThat(xml).containsPattern("(?s)" + pattern);
        xml = xml.replaceAll("(?s)" + pattern, replacement);
        return this;
    }

    Draft content(String element, String content) {
        return replace("<" + element + ">.*?</" + element + ">", "<" + element + ">" + content + "</" + element + ">");
    }

    /** Adds to the end of an element. */
    Draft append(String element, String content) {
        return replace("</" + element + ">", content + "</" + element + ">");
    }

    /** Replaces a list of sequence parameters. */
    Draft list(String name, Object... values) {
        xml = xml.replaceAll("<" + name + ">[^<]*</" + name + ">", "");
        return append("sequenceParameters", elements(name, Stream.of(values)));
    }

    Draft phaseLimits(int minimum, int maximum, int centre) {
        String counter = "kspace_encoding_step_1";
        return replace("<" + counter + ">.*?</" + counter + ">", limits(counter, minimum, maximum, centre));
    }

    Draft vendor(String name) {
        return append("acquisitionSystemInformation", "<systemVendor>" + name + "</systemVendor>");
    }

    Draft coilNames(String... names) {
        return append(
                "acquisitionSystemInformation",
                elements("coilLabel", Stream.of(names).map(name -> "<coilName>" + name + "</coilName>")));
    }

    Draft each(Consumer<Line> change) {
        lines.forEach(change);
        return this;
    }

    Draft keep(Predicate<Line> wanted) {
        lines.removeIf(wanted.negate());
        return this;
    }

    /** Adds a changed copy of some of the lines. */
    Draft copy(Predicate<Line> which, Consumer<Line> change) {
        List<Line> copies = lines.stream().filter(which).map(Line::copy).toList();
        copies.forEach(change);
        lines.addAll(copies);
        return this;
    }

    /** Keeps one flip angle, as a scan of its own. */
    Draft onlyFlip(int number, Object angle) {
        return keep(line -> line.set() == number)
                .each(line -> line.set(AcquisitionField.SET, 0))
                .list("flipAngle_deg", angle);
    }

    Draft flipsIn(AcquisitionField counter) {
        return each(line -> line.set(counter, line.set()).set(AcquisitionField.SET, 0));
    }

    /** Adds independent noise of variance 2 (coil + 1)². */
    Draft withNoise(long seed) {
        var random = new Random(seed);
        int coils = lines.getFirst().coils;
        for (int record = 0; record < 4; record++) {
            var line = new Line(coils, new float[2 * coils * 256]);
            line.fill(coils, 256, (coil, _, _) -> (coil + 1) * (float) random.nextGaussian());
            noise.add(line.flag(19).set(AcquisitionField.CENTER_SAMPLE, 0));
        }
        return this;
    }

    private List<Acquisition> records() {
        return Stream.concat(noise.stream(), lines.stream())
                .map(Line::acquisition)
                .toList();
    }

    Path hdf5(Path file) {
        return hdf5(file, List.of(Map.entry("dataset", this)));
    }

    static Path hdf5(Path file, List<Map.Entry<String, Draft>> groups) {
        Draft first = groups.getFirst().getValue();
        try (var writer = new IsmrmrdWriter(file, groups.getFirst().getKey(), first.encoder.apply(first.xml))) {
            for (int i = 0; i < groups.size(); i++) {
                Draft draft = groups.get(i).getValue();
                if (i > 0) {
                    writer.nextMeasurement(groups.get(i).getKey(), draft.encoder.apply(draft.xml));
                }
                for (Acquisition record : draft.records()) {
                    writer.add(record);
                }
            }
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** An MRD stream with other messages after the header, and with the close message. */
    @SuppressWarnings("ByteBufferBackingArray") // Each message has a whole array of its own.
    byte[] stream(byte[]... others) {
        var out = new ByteArrayOutputStream();
        byte[] header = encoder.apply(xml);
        out.writeBytes(
                message(3, 4 + header.length).putInt(header.length).put(header).array());
        Stream.of(others).forEach(out::writeBytes);
        for (Acquisition record : records()) {
            ByteBuffer message =
                    message(1008, 340 + 4 * record.samples().length).put(record.head());
            message.asFloatBuffer().put(record.samples());
            out.writeBytes(message.array());
        }
        out.writeBytes(message(4, 0).array());
        return out.toByteArray();
    }

    /** Positioned at the start of its body. */
    static ByteBuffer message(int id, int bodyBytes) {
        return ByteBuffer.allocate(2 + bodyBytes).order(ByteOrder.LITTLE_ENDIAN).putShort((short) id);
    }

    static Path write(Path file, byte[]... pieces) {
        try (var out = Files.newOutputStream(file)) {
            for (byte[] piece : pieces) {
                out.write(piece);
            }
            return file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
