package org.relaxmap.service.jobs.submit;

import static java.util.Objects.requireNonNullElse;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongConsumer;
import java.util.stream.Collectors;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.images.OpenImages;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.pipeline.Options;
import org.relaxmap.service.jobs.InputRole;
import org.relaxmap.service.jobs.JobInput;
import org.relaxmap.service.jobs.JobKeys;
import org.relaxmap.service.platform.Secrets;
import org.relaxmap.service.security.Client;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.web.ApiException;
import tools.jackson.databind.SerializationFeature;
import tools.jackson.databind.json.JsonMapper;

/** A submission while it arrives: its files go straight to where the job will keep them. */
public final class JobDraft {
    /** The readers' limit, applied here before more files are stored in vain. */
    private static final int MAX_KSPACE_FILES = OpenImages.MAX_FILES;

    /** A B1 series in classic DICOM is a file for each slice, and 512 of them fit beside the most raw files. */
    static final int MAX_FILES = 576;

    static final int MAX_LABEL_LENGTH = 200;

    private static final int MAX_PRIORITY = 100;
    private static final int MAX_NAME_LENGTH = 255;

    private final UUID id = UUID.randomUUID();
    private final Client client;
    private final @Nullable Storage storage;
    private final LongConsumer sizeCheck;
    private final List<JobInput> inputs = new ArrayList<>();
    private final List<String> origins = new ArrayList<>();
    private long bytes;
    private Options options = Options.NONE;
    private int priority;
    private @Nullable String label;

    /** Adds a request's files and settings to a draft. */
    public interface Source {
        void fill(JobDraft draft) throws IOException;
    }

    /**
     * Starts an empty draft.
     *
     * @param storage null to learn only the fingerprint, of a request that may repeat an earlier one
     * @param sizeCheck is told the total of the files as it grows, and throws if that is too much
     */
    JobDraft(Client client, @Nullable Storage storage, LongConsumer sizeCheck) {
        this.client = client;
        this.storage = storage;
        this.sizeCheck = sizeCheck;
    }

    /** Refuses early what is sure to be too large. */
    void expect(long moreBytes) throws IOException {
        sizeCheck.accept(bytes + moreBytes);
        if (storage != null) {
            storage.requireRoom(moreBytes);
        }
    }

    /** Adds a file that the request itself carries. */
    void receive(InputRole role, @Nullable String name, InputStream content) throws IOException {
        if (storage == null) {
            note(role.id() + " " + DigestUtils.sha256Hex(counted(content)));
        } else {
            note(role.id() + " " + store(storage, role, name, content).sha256());
        }
    }

    /**
     * Adds files that the request only names. A repeat is told by {@code origin} alone, since they may be gone by then.
     *
     * @param files calls {@link #receive} for each
     */
    void copy(String origin, Source files) throws IOException {
        int known = origins.size();
        if (storage != null) {
            files.fill(this);
        }
        origins.subList(known, origins.size()).clear();
        note(origin);
    }

    private void note(String origin) {
        origins.add(origin);
        requireFewEnough(
                origins.stream()
                        .filter(each -> each.startsWith(InputRole.KSPACE.id()))
                        .count(),
                origins.size());
    }

    static void requireFewEnough(long kspaceFiles, int files) {
        if (kspaceFiles > MAX_KSPACE_FILES || files > MAX_FILES) {
            throw new ApiException(
                    413,
                    "too-large",
                    "A job takes at most " + MAX_KSPACE_FILES + " 'kspace' files, and " + MAX_FILES
                            + " files in all. Send a longer B1 series as one zip.");
        }
    }

    private JobInput store(Storage target, InputRole role, @Nullable String name, InputStream content)
            throws IOException {
        Storage.Written file = target.write(JobKeys.inputs(id) + inputs.size(), counted(content));
        var input = new JobInput(role, displayName(role, name), file.key(), file.size(), file.sha256());
        inputs.add(input);
        return input;
    }

    private String displayName(InputRole role, @Nullable String given) {
        String name = requireNonNullElse(given, "");
        name = name.substring(Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1);
        name = name.replaceAll("[\\p{Cc}\\p{Cs}]", " ").strip();
        if (name.isEmpty()) {
            return role.id() + "-"
                    + (1 + inputs.stream().filter(input -> input.role() == role).count());
        }
        return name.codePoints()
                .limit(MAX_NAME_LENGTH)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }

    private InputStream counted(InputStream content) {
        return new FilterInputStream(content) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = in.read(buffer, offset, length);
                bytes += Math.max(count, 0);
                sizeCheck.accept(bytes);
                return count;
            }
        };
    }

    void setOptions(byte[] json) {
        try {
            options = Options.parse(json);
        } catch (BadInputException e) {
            throw new ApiException(400, "bad-options", String.valueOf(e.getMessage()));
        }
    }

    void setPriority(String text) {
        if (!text.matches("[-+]?\\d{1,9}") || Math.abs(Integer.parseInt(text)) > MAX_PRIORITY) {
            throw ApiException.badRequest(
                    "'priority' must be a whole number from -" + MAX_PRIORITY + " to " + MAX_PRIORITY + ".");
        }
        priority = Integer.parseInt(text);
    }

    /** A blank one is none. */
    void setLabel(@Nullable String given) {
        String text = requireNonNullElse(given, "").strip();
        if (text.codePointCount(0, text.length()) > MAX_LABEL_LENGTH || !text.matches("[^\\p{Cc}\\p{Cs}]*")) {
            throw badLabel();
        }
        label = text.isEmpty() ? null : text;
    }

    static ApiException badLabel() {
        return ApiException.badRequest("'label' must be one line of UTF-8 text, of at most " + MAX_LABEL_LENGTH
                + " characters and with no control characters.");
    }

    /** The same for two requests that ask for the same job, however their JSON is laid out. */
    String fingerprint() {
        JsonMapper json = JsonMapper.shared();
        String request = json.writer()
                .with(SerializationFeature.ORDER_MAP_ENTRIES_BY_KEYS)
                .writeValueAsString(List.of(
                        // Files of one role keep their order, which may matter; the roles' order does not.
                        origins.stream()
                                .sorted(Comparator.comparing(origin -> origin.replaceFirst(" .*", "")))
                                .toList(),
                        json.readValue(options.toJson(), Map.class),
                        priority));
        // Fingerprints are stored, so that of a request without a label must never change.
        return Secrets.sha256(request + requireNonNullElse(label, ""));
    }

    UUID id() {
        return id;
    }

    Client client() {
        return client;
    }

    List<JobInput> inputs() {
        return List.copyOf(inputs);
    }

    long bytes() {
        return bytes;
    }

    Options options() {
        return options;
    }

    @Nullable
    String label() {
        return label;
    }

    int priority() {
        return priority;
    }
}
