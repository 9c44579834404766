package org.relaxmap.formats.ismrmrd;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.MeasurementHeader;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Vec3;

/** What the XML header says of the patient, the scanner and the coils. A value that cannot be read is not stated. */
record XmlHeader(Xml root) implements MeasurementHeader {
    private static final String SYSTEM = "acquisitionSystemInformation";
    private static final String MEASUREMENT = "measurementInformation";
    private static final String TABLE = "relativeTablePosition";
    private static final double PROTON_HZ_PER_T = 42.577e6;
    private static final double STRONGEST_FIELD_T = 30;

    /** The schema demands a frequency, and writers that know none copy this one from the ISMRMRD examples. */
    private static final double EXAMPLE_FREQUENCY_HZ = 63.5e6;

    @Override
    public Optional<String> vendor() {
        return root.at(SYSTEM, "systemVendor").text();
    }

    @Override
    public Optional<String> model() {
        return root.at(SYSTEM, "systemModel").text();
    }

    /** As stated, or else from the protons' frequency. */
    @Override
    public Optional<Double> fieldStrengthT() {
        return positive(root.at(SYSTEM, "systemFieldStrength_T"))
                .or(() -> positive(root.at("experimentalConditions", "H1resonanceFrequency_Hz"))
                        .filter(hz -> hz != EXAMPLE_FREQUENCY_HZ)
                        .map(hz -> Math.round(100 * hz / PROTON_HZ_PER_T) / 100.0))
                .filter(tesla -> tesla > 0 && tesla < STRONGEST_FIELD_T);
    }

    @Override
    public double noiseBandwidth() {
        return positive(root.at(SYSTEM, "relativeReceiverNoiseBandwidth"))
                .filter(share -> share > 0.1 && share <= 1)
                .orElse(1.0);
    }

    @Override
    public Optional<Integer> receiverChannels() {
        return positive(root.at(SYSTEM, "receiverChannels")).map(channels -> (int) Math.rint(channels));
    }

    private static Optional<Double> positive(Xml element) {
        return element.isNumber() ? element.number().filter(value -> value > 0) : Optional.empty();
    }

    @Override
    public List<String> sequenceNames() {
        return Stream.of(
                        root.at(MEASUREMENT, "protocolName"),
                        root.at(MEASUREMENT, "sequenceName"),
                        root.at(MEASUREMENT, "seriesDescription"),
                        root.at("sequenceParameters", "sequence_type"))
                .flatMap(element -> element.text().stream())
                .toList();
    }

    @Override
    public Optional<String> measurementId() {
        return root.at(MEASUREMENT, "measurementID").text();
    }

    @Override
    public List<String> coilLabels() {
        return root.at(SYSTEM).all("coilLabel").stream()
                .map(label -> label.at("coilName").text().orElse(""))
                .toList();
    }

    @Override
    public List<String> noiseScans() {
        return dependencies("noise");
    }

    @Override
    public List<String> adjustmentScans() {
        return dependencies("noise|senmap");
    }

    /** The measurements that this one depends on, of the types that match a pattern. */
    private List<String> dependencies(String typePattern) {
        return root.at(MEASUREMENT).all("measurementDependency").stream()
                .filter(entry -> entry.at("dependencyType").text().orElse("").matches("(?is)" + typePattern))
                .flatMap(entry -> entry.at("measurementID").text().stream())
                .toList();
    }

    static XmlHeader parse(byte[] xml, Notes notes) {
        var header = new XmlHeader(Xml.parse(xml, notes));
        if (header.isSiemens() && header.root.at(MEASUREMENT).all(TABLE).isEmpty()) {
            String doubt =
                    "The header states no offset of the table, which the converter drops from XA files. If the table was moved, the maps lie that far from the scanner's own images: give the .dat file instead.";
            notes.interpret(doubt);
            notes.find(Finding.of(FindingKind.GEOMETRY_UNKNOWN, Finding.Severity.NOTE, doubt));
        }
        if (header.vendor().orElse("").matches("(?is).*bruker.*")) {
            notes.warn(
                    FindingKind.GEOMETRY_UNKNOWN,
                    "Bruker's converter drops any shift of the field of view, so the maps are taken to lie at the isocentre. Scan there, or check their position against another image.");
        }
        return header;
    }

    @Override
    public Identity identity() {
        return HeaderIdentity.of(this);
    }

    @Override
    public Vec3 tableOffsetMm() {
        Xml table = root.at(MEASUREMENT, TABLE);
        return new Vec3(orZero(table.at("x")), orZero(table.at("y")), orZero(table.at("z")));
    }

    private static double orZero(Xml element) {
        return element.isNumber() ? element.number().orElseThrow() : 0;
    }
}
