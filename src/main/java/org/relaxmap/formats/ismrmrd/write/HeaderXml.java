package org.relaxmap.formats.ismrmrd.write;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Scan;
import org.relaxmap.mri.Slab;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

/** The XML header of a scan, with its elements in the order of the schema. */
final class HeaderXml {
    /** The schema demands a frequency, and a {@link Scan} has none: this is 3 T. */
    private static final int RESONANCE_HZ = 127_730_000;

    private HeaderXml() {}

    /** {@code excitations} are those of the scan that the file will hold. */
    static String of(Scan scan, List<Excitation> excitations, Identity identity) {
        return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<ismrmrdHeader xmlns=\"http://www.ismrm.org/ISMRMRD\">\n"
                + subjectAndStudy(identity)
                + group(
                        "acquisitionSystemInformation",
                        leaf("relativeReceiverNoiseBandwidth", 1),
                        leaf("receiverChannels", scan.firstKSpace().coils()))
                + group("experimentalConditions", leaf("H1resonanceFrequency_Hz", RESONANCE_HZ))
                + encoding(scan, excitations)
                + sequence(excitations)
                + "</ismrmrdHeader>\n";
    }

    private static String subjectAndStudy(Identity identity) {
        String measurement = identity.patientPosition() == null
                ? ""
                : group(
                        "measurementInformation",
                        leaf("patientPosition", identity.patientPosition()),
                        leaf("frameOfReferenceUID", identity.frameOfReferenceUid()));
        return group(
                        "subjectInformation",
                        leaf("patientName", identity.patientName()),
                        leaf("patientID", identity.patientId()),
                        leaf("patientBirthdate", punctuated(identity.patientBirthDate(), "-")),
                        leaf("patientGender", identity.patientSex()))
                + group(
                        "studyInformation",
                        leaf("studyDate", punctuated(identity.studyDate(), "-")),
                        leaf("studyTime", punctuated(identity.studyTime(), ":")),
                        leaf("studyID", identity.studyId()),
                        leaf("accessionNumber", identity.accessionNumber()),
                        leaf("referringPhysicianName", identity.referringPhysicianName()),
                        leaf("studyDescription", identity.studyDescription()),
                        leaf("studyInstanceUID", identity.studyInstanceUid()))
                + measurement;
    }

    private static String encoding(Scan scan, List<Excitation> excitations) {
        Slab slab = scan.slabs().getFirst();
        Shape encoded = slab.encoded().shape();

        return group(
                "encoding",
                space("encodedSpace", slab.encoded()),
                space("reconSpace", scan.geometry()),
                group(
                        "encodingLimits",
                        limit("kspace_encoding_step_1", encoded.ny(), encoded.ny() / 2),
                        limit("kspace_encoding_step_2", encoded.nz(), encoded.nz() / 2),
                        limit("slice", 1, 0),
                        limit("contrast", excitations.getFirst().echoTimesMs().size(), 0),
                        limit("set", excitations.size(), 0)),
                leaf("trajectory", "cartesian"));
    }

    private static String sequence(List<Excitation> excitations) {
        List<Double> repetitions =
                excitations.stream().map(Excitation::repetitionTimeMs).toList();
        return group(
                "sequenceParameters",
                each("TR", repetitions.stream().distinct().count() == 1 ? repetitions.subList(0, 1) : repetitions),
                each("TE", excitations.getFirst().echoTimesMs()),
                each(
                        "flipAngle_deg",
                        excitations.stream().map(Excitation::flipAngleDeg).toList()));
    }

    private static String space(String name, Geometry geometry) {
        Shape shape = geometry.shape();
        Vec3 voxel = geometry.voxelSizeMm();
        return group(
                name,
                group("matrixSize", leaf("x", shape.nx()), leaf("y", shape.ny()), leaf("z", shape.nz())),
                group(
                        "fieldOfView_mm",
                        leaf("x", (float) (voxel.x() * shape.nx())),
                        leaf("y", (float) (voxel.y() * shape.ny())),
                        leaf("z", (float) (voxel.z() * shape.nz()))));
    }

    private static String limit(String name, int count, int centre) {
        return group(name, leaf("minimum", 0), leaf("maximum", count - 1), leaf("center", centre));
    }

    private static String each(String name, List<Double> values) {
        return values.stream()
                .filter(Double::isFinite)
                .map(value -> leaf(
                        name, BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()))
                .collect(Collectors.joining());
    }

    /** From DICOM's YYYYMMDD or HHMMSS to the schema's date or time. */
    private static @Nullable String punctuated(@Nullable String digits, String mark) {
        return digits == null ? null : digits.replaceFirst("(\\d\\d)(\\d\\d)$", mark + "$1" + mark + "$2");
    }

    private static String group(String name, String... children) {
        String body = String.join("", children);
        return body.isEmpty() ? "" : "<" + name + ">\n" + body + "</" + name + ">\n";
    }

    private static String leaf(String name, @Nullable Object value) {
        if (value == null) {
            return "";
        }
        String text =
                value.toString().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
        return "<" + name + ">" + text + "</" + name + ">\n";
    }
}
