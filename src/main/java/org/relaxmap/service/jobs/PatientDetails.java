package org.relaxmap.service.jobs;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.UUID;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Identity;
import org.relaxmap.pipeline.Options;
import org.relaxmap.service.storage.Storage;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.stereotype.Component;
import tools.jackson.databind.json.JsonMapper;

/**
 * The one way to a job's patient and study. Where the operator does not keep them, they are set apart in a file among
 * the job's raw data, which names the patient anyway, and are erased with it.
 */
@Component
public class PatientDetails {
    private final Storage storage;
    private final boolean kept;

    /** A stored format. {@code options} is the JSON of all the job's options. */
    private record Apart(Identity header, String options) {}

    PatientDetails(Storage storage, @Value("${relaxmap.keep-patient-details}") boolean kept) {
        this.storage = storage;
        this.kept = kept;
    }

    /** Whether jobs show them, and can be found by them. */
    public boolean areKept() {
        return kept;
    }

    /** Stores them beside the files of a job that is about to be saved without them. */
    public void setApart(UUID job, Identity header, Options options) throws IOException {
        byte[] json = JsonMapper.shared().writeValueAsBytes(new Apart(header, options.toJson()));
        storage.write(JobKeys.identity(job), new ByteArrayInputStream(json));
    }

    /** What the job's DICOM carries, for its own client alone. It reads no file. */
    public Optional<Identity> shown(StoredJob job) {
        if (!kept || job.identityApart()) {
            return Optional.empty();
        }
        try {
            return Optional.of(new DicomIdentity(job.exportOptions().identity(job.identity())).carriedBy(job.id()));
        } catch (BadInputException noDicom) {
            // Such a job's exports say what is wrong. It must not keep its client from listing the others.
            return Optional.empty();
        }
    }

    /** The header's, completed by the options. Unknown once they have been erased with the raw data. */
    public Identity forDicom(StoredJob job) throws IOException {
        Apart whole = whole(job);
        return Options.parse(whole.options()).export().identity(whole.header());
    }

    /** The job's options as JSON, with the patient and study that they gave. */
    public String wholeOptions(StoredJob job) throws IOException {
        return whole(job).options();
    }

    private Apart whole(StoredJob job) throws IOException {
        if (!job.identityApart() || job.inputsErased()) {
            return new Apart(job.identity(), job.optionsJson());
        }
        try (InputStream json = storage.read(JobKeys.identity(job.id()))) {
            return JsonMapper.shared().readValue(json.readAllBytes(), Apart.class);
        }
    }
}
