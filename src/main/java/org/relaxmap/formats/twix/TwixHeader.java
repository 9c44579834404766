package org.relaxmap.formats.twix;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.formats.raw.PulseqStamp;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Vec3;

/** What a measurement says of its patient, scanner and coils. None of the header's text is kept. */
record TwixHeader(
        Identity identity,
        Optional<String> model,
        Optional<Double> fieldStrengthT,
        List<String> coilLabels,
        Vec3 tableOffsetMm,
        Optional<PulseqStamp> pulseq,
        double noiseBandwidth)
        implements MeasurementHeader {
    private static final int MAX_TEXT = 256;
    private static final double MAX_FIELD_T = 30;

    @Override
    public Optional<String> vendor() {
        return Optional.of("Siemens");
    }

    /** @param tree the buffers Config and Dicom */
    static TwixHeader of(Ascconv protocol, XProtocol tree, SequenceKind kind, double noiseBandwidth) {
        Vec3 tableMm = vector(axis -> protocol.number("lScanRegionPos" + axis));
        return new TwixHeader(
                identity(tree),
                stated(tree, "ManufacturersModelName"),
                Optional.of(tree.number("flMagneticFieldStrength")).filter(tesla -> tesla > 0 && tesla < MAX_FIELD_T),
                coilLabels(protocol),
                tableMm.length() > 0 ? tableMm : vector(axis -> tree.number("lGlobalTablePos" + axis)),
                kind == SequenceKind.PULSEQ ? Optional.of(stamp(protocol, tree)) : Optional.empty(),
                noiseBandwidth);
    }

    private static PulseqStamp stamp(Ascconv protocol, XProtocol tree) {
        return new PulseqStamp(
                protocol.text("sWipMemBlock.tFree"),
                tree.text("tSequenceVariant")
                        .filter(text -> text.matches("\\p{XDigit}{32}"))
                        .orElse(null));
    }

    private static Vec3 vector(ToDoubleFunction<String> along) {
        return new Vec3(along.applyAsDouble("Sag"), along.applyAsDouble("Cor"), along.applyAsDouble("Tra"));
    }

    /** The records hold the channels in the order of the converters that the elements are connected to. */
    private static List<String> coilLabels(Ascconv protocol) {
        boolean vb = protocol.has("asCoilSelectMeas[0].asList[0].sCoilElementID.tElement");
        String list = vb ? "asCoilSelectMeas[0].asList[" : "sCoilSelectMeas.aRxCoilSelectData[0].asList[";
        List<Map.Entry<Double, String>> elements = new ArrayList<>();
        while (protocol.has(list + elements.size() + "].sCoilElementID.tElement")) {
            String entry = list + elements.size() + "].";
            elements.add(Map.entry(
                    protocol.number(entry + (vb ? "lRxChannelConnected" : "lADCChannelConnected")),
                    protocol.text(entry + "sCoilElementID.tCoilID") + ":"
                            + protocol.text(entry + "sCoilElementID.tElement")));
        }
        elements.sort(Comparator.comparing(Map.Entry::getKey));
        return elements.stream().map(Map.Entry::getValue).toList();
    }

    private static Identity identity(XProtocol tree) {
        Optional<String> frame = uid(tree, "FrameOfReference");
        // The scanner makes this UID of the moment at which the patient was positioned.
        Optional<String> day = frame.map(uid -> uid.replaceFirst(".*\\.(\\d{8})\\d{9}\\..*", "$1"));
        return new Identity(
                // XA writes "Family, Given" here, and "Family^Given" in DICOM.
                stated(tree, "tPatientName")
                        .map(name -> name.replaceFirst(", ", "^"))
                        .orElse(null),
                stated(tree, "PatientID").orElse(null),
                stated(tree, "PatientBirthDay").filter(TwixHeader::isDate).orElse(null),
                Map.of(1.0, "F", 2.0, "M", 3.0, "O").get(tree.number("PatientSex")),
                stated(tree, "tPatientPosition").orElse(null),
                // Before XA this is a key of the scanner's database, and the file does not have the study's UID.
                uid(tree, "StudyLOID").orElse(null),
                null,
                day.filter(TwixHeader::isDate).orElse(null),
                null,
                stated(tree, "tStudyDescription").orElse(null),
                null,
                null,
                frame.orElse(null));
    }

    /** The scanner's anonymiser overwrites a value with x. */
    private static Optional<String> stated(XProtocol tree, String name) {
        return tree.text(name).filter(text -> text.length() <= MAX_TEXT && !text.matches("[xX]+"));
    }

    private static Optional<String> uid(XProtocol tree, String name) {
        return stated(tree, name).filter(text -> text.matches("[12](\\.\\d+){4,}"));
    }

    private static boolean isDate(String text) {
        try {
            return text.length() == 8
                    && LocalDate.parse(text, DateTimeFormatter.BASIC_ISO_DATE).getYear() > 1900;
        } catch (DateTimeParseException _) {
            return false;
        }
    }
}
