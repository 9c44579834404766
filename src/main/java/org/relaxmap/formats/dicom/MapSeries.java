package org.relaxmap.formats.dicom;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.relaxmap.mri.Verdict;

/** What the instances of one map have in common, in either format. */
record MapSeries(DicomFormat format, Quantity quantity, DicomIdentity identity, Provenance provenance) {
    private static final String PRODUCT = "Relaxmap";
    private static final int MAX_COMMENT_BYTES = 10_240;

    /** Archives may hold the series of these versions' jobs, which therefore keep their numbers and descriptions. */
    private static final Set<String> VERSIONS_WITH_FIXED_NAMES = Set.of("0.1.0", "0.2.0");

    /** With the two digits for the map, a number has nine. Some archives keep it in a 32-bit integer. */
    private static final int FIRST_JOB_NUMBER = 1_000_000;

    private static final int JOB_NUMBERS = 9_000_000;

    String uid(String part) {
        return provenance.uid(format.id() + "/" + quantity.kind().suffix() + "/" + part);
    }

    /** @param notes what must be said of how this series stores its values */
    DataSet attributes(String unitLabel, List<String> notes) {
        LocalDateTime created = LocalDateTime.ofInstant(provenance.created(), ZoneOffset.UTC);
        String date = created.format(DateTimeFormatter.BASIC_ISO_DATE);
        String time = created.format(DateTimeFormatter.ofPattern("HHmmss", Locale.ROOT));
        String title = quantity.kind().label() + " map (" + unitLabel + ")";
        return identity.attributes(provenance)
                .text(Tag.SPECIFIC_CHARACTER_SET, "ISO_IR 192")
                .text(Tag.MODALITY, "MR")
                .text(Tag.SERIES_INSTANCE_UID, uid("series"))
                .integer(Tag.SERIES_NUMBER, number())
                .text(Tag.SERIES_DESCRIPTION, description(unitLabel))
                .text(Tag.PROTOCOL_NAME, quantity.kind().suffix())
                .text(Tag.SERIES_DATE, date)
                .text(Tag.SERIES_TIME, time)
                .text(Tag.CONTENT_DATE, date)
                .text(Tag.CONTENT_TIME, time)
                .text(Tag.LATERALITY)
                .text(Tag.POSITION_REFERENCE_INDICATOR)
                .text(Tag.MANUFACTURER, PRODUCT)
                .text(Tag.MANUFACTURER_MODEL_NAME, PRODUCT)
                .text(Tag.SOFTWARE_VERSIONS, DicomText.prose(provenance.softwareVersion(), DicomText.LONG))
                .text(
                        Tag.DERIVATION_DESCRIPTION,
                        title + " reconstructed by " + provenance.method() + " in job " + provenance.jobId())
                .text(Tag.IMAGE_COMMENTS, comments(notes))
                .text(Tag.CONTENT_QUALIFICATION, "RESEARCH")
                .text(Tag.BURNED_IN_ANNOTATION, "NO")
                .text(Tag.LOSSY_IMAGE_COMPRESSION, "00")
                .integer(Tag.SAMPLES_PER_PIXEL, 1)
                .text(Tag.PHOTOMETRIC_INTERPRETATION, "MONOCHROME2");
    }

    /** High, so that the maps are listed after the scanner's own series, and those of one job together. */
    @SuppressWarnings("EnumOrdinal") // New maps go last, so that the others keep their numbers.
    private int number() {
        int map = 1 + quantity.kind().ordinal();
        boolean classic = format == DicomFormat.CLASSIC;
        if (hasFixedName()) {
            return (classic ? 9000 : 9100) + map;
        }
        int job = FIRST_JOB_NUMBER + Math.floorMod(provenance.jobId().hashCode(), JOB_NUMBERS);
        return 100 * job + (classic ? 0 : 50) + map;
    }

    /** The verdict comes first, since a series list may cut the end off. Only the map's name gives way for length. */
    private String description(String unitLabel) {
        String name = quantity.kind().label() + " map";
        String rest = " (" + unitLabel + ") RESEARCH";
        if (hasFixedName()) {
            return name + rest;
        }
        Verdict verdict = provenance.verdict();
        String warning = verdict == Verdict.GOOD ? "" : (verdict == null ? "UNJUDGED" : verdict.name()) + " ";
        rest += " " + provenance.method() + " " + provenance.jobId().toString().substring(0, 8);
        return warning + DicomText.prose(name, Math.max(0, DicomText.LONG - warning.length() - rest.length())) + rest;
    }

    private boolean hasFixedName() {
        return VERSIONS_WITH_FIXED_NAMES.contains(provenance.softwareVersion());
    }

    private String comments(List<String> notes) {
        List<String> sentences = new ArrayList<>(List.of("For research only, not for diagnosis."));
        sentences.addAll(provenance.caveats());
        sentences.addAll(notes);
        if (!identity.altered().isEmpty()) {
            sentences.add("Changed or left out to fit DICOM: " + String.join(", ", identity.altered()) + ".");
        }
        return DicomText.prose(String.join(" ", sentences), MAX_COMMENT_BYTES);
    }
}
