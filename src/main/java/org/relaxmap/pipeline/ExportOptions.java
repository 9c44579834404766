package org.relaxmap.pipeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.bids.BidsDataset;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.mri.Identity;
import org.relaxmap.pipeline.options.GivenIdentity;
import org.relaxmap.pipeline.options.OptionFields;
import org.relaxmap.pipeline.options.OptionsJson;

/** The options of exports and deliveries. They may name a patient, so the report leaves them out. */
public final class ExportOptions {
    private static final int MAX_NAME_LENGTH = 64;

    private final GivenIdentity given;
    private final DicomFormat dicomFormat;
    private final @Nullable String subject;
    private final @Nullable String session;
    private final List<String> destinations;
    private final List<String> webhooks;

    ExportOptions(OptionFields fields) {
        given = new GivenIdentity(fields);
        dicomFormat = Objects.requireNonNullElse(
                fields.choice("dicomFormat", DicomFormat.values(), DicomFormat::id), DicomFormat.CLASSIC);
        subject = label(fields, "subject", "sub-");
        session = label(fields, "session", "ses-");
        destinations = names(fields, "destinations");
        webhooks = names(fields, "webhooks");
    }

    /** Reads these alone from the JSON of all of a job's options. */
    public static ExportOptions in(String json) {
        return new ExportOptions(OptionFields.of(OptionsJson.parse(json.getBytes(UTF_8)), Options.NAMES));
    }

    /**
     * The patient and study of the exports: those of the scan's header, completed by the options.
     *
     * @throws org.relaxmap.mri.BadInputException if the two name different patients
     */
    public Identity identity(Identity header) {
        return given.over(header);
    }

    public DicomFormat dicomFormat() {
        return dicomFormat;
    }

    /** The names of the archives to push to. */
    public List<String> destinations() {
        return destinations;
    }

    /** The names of the webhooks to call. */
    public List<String> webhooks() {
        return webhooks;
    }

    public boolean asksForDelivery() {
        return !destinations.isEmpty() || !webhooks.isEmpty();
    }

    @Nullable
    String subject() {
        return subject;
    }

    @Nullable
    String session() {
        return session;
    }

    private static @Nullable String label(OptionFields fields, String name, String prefix) {
        String text = fields.text(name, MAX_NAME_LENGTH);
        String label = text == null ? null : text.strip().replaceFirst("^" + prefix, "");
        if (label != null && !label.matches(BidsDataset.LABEL)) {
            throw fields.refusal(name, "must be a BIDS label: only the letters A to Z, in either case, and digits");
        }
        return label;
    }

    private static List<String> names(OptionFields fields, String name) {
        List<String> names = Objects.requireNonNullElse(fields.texts(name, MAX_NAME_LENGTH), List.of());
        if (!names.stream().allMatch(text -> text.matches("[A-Za-z0-9_-]+"))) {
            throw fields.refusal(
                    name, "must list names that the operator has configured. A job cannot give an address");
        }
        return names.stream()
                .map(text -> text.toLowerCase(Locale.ROOT))
                .distinct()
                .toList();
    }
}
