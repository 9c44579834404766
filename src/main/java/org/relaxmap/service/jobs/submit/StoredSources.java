package org.relaxmap.service.jobs.submit;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.relaxmap.mri.Identity;
import org.relaxmap.service.jobs.InputRole;
import org.relaxmap.service.jobs.JobInput;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.storage.Storage;
import org.relaxmap.service.uploads.FinishedUpload;
import org.relaxmap.service.uploads.Uploads;
import org.relaxmap.service.web.ApiException;
import org.relaxmap.simulation.ScanFiles;
import org.springframework.stereotype.Component;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The ways to fill a draft from files that are already on the server. */
@Component
public class StoredSources {
    private final Uploads uploads;
    private final Jobs jobs;
    private final Storage storage;
    private final SampleScan sample;
    private final PatientDetails patients;

    StoredSources(Uploads uploads, Jobs jobs, Storage storage, SampleScan sample, PatientDetails patients) {
        this.uploads = uploads;
        this.jobs = jobs;
        this.storage = storage;
        this.sample = sample;
        this.patients = patients;
    }

    /** The finished uploads that the body names by role. */
    public JobDraft.Source uploads(UploadedJob body) {
        return draft -> {
            body.settings().applyTo(draft);
            List<Map.Entry<InputRole, UUID>> named = Arrays.stream(InputRole.values())
                    .flatMap(role -> body.uploads(role).stream().map(id -> Map.entry(role, id)))
                    .toList();
            JobDraft.requireFewEnough(body.uploads(InputRole.KSPACE).size(), named.size());
            draft.copy("uploads " + named, _ -> {
                // All are found before the first is copied, which may take minutes.
                List<FinishedUpload> files = named.stream()
                        .map(entry -> uploads.finished(draft.client(), entry.getValue()))
                        .toList();
                draft.expect(files.stream().mapToLong(FinishedUpload::size).sum());
                for (int i = 0; i < files.size(); i++) {
                    try (InputStream content = files.get(i).open()) {
                        draft.receive(
                                named.get(i).getKey(), files.get(i).filename().orElse(null), content);
                    }
                }
            });
        };
    }

    /** An earlier job's files, options, priority and label, with the body's changes. */
    public JobDraft.Source earlierJob(UUID id, JobSettings body) {
        return draft -> {
            StoredJob earlier = jobs.owned(draft.client(), id);
            draft.setPriority(Integer.toString(earlier.priority()));
            draft.setLabel(earlier.label());
            ObjectNode options = optionsOf(earlier);
            // Trying another method must not put a second series in the patient's record unasked.
            options.remove("destinations");
            if (namesAnotherPatient(body, earlier, options.path("patient"))) {
                Stream.of("study", "subject", "session")
                        .filter(name -> body.option(name) == null)
                        .forEach(options::remove);
            }
            body.applyTo(draft, options);
            draft.copy("job " + id, _ -> {
                if (earlier.inputsErased()) {
                    throw inputsGone();
                }
                draft.expect(earlier.inputs().stream().mapToLong(JobInput::size).sum());
                for (JobInput input : earlier.inputs()) {
                    try (InputStream content = storage.read(input.key())) {
                        draft.receive(input.role(), input.name(), content);
                    } catch (NoSuchFileException e) {
                        throw inputsGone();
                    }
                }
            });
        };
    }

    /** A patient is known by the ID, and without one by the name. To fill in what was unknown is no change. */
    private boolean namesAnotherPatient(JobSettings body, StoredJob earlier, JsonNode inherited) throws IOException {
        JsonNode given = body.option("patient");
        if (given == null) {
            return false;
        }
        Identity former = patients.forDicom(earlier);
        String member = former.patientId() == null ? "name" : "id";
        String was = former.patientId() == null ? former.patientName() : former.patientId();
        String now = given.path(member).asString("").strip();
        // What the options leave out comes from the header, unless they replace it.
        boolean dropped =
                inherited.hasNonNull(member) || given.path("replacesHeader").asBoolean(false);
        return was != null && (now.isEmpty() ? dropped : !now.equals(was));
    }

    private ObjectNode optionsOf(StoredJob earlier) throws IOException {
        try {
            return (ObjectNode) JsonMapper.shared().readTree(patients.wholeOptions(earlier));
        } catch (NoSuchFileException e) {
            throw inputsGone();
        }
    }

    private static ApiException inputsGone() {
        return new ApiException(410, "inputs-erased", "That job's raw data is no longer kept. Submit the files again.");
    }

    public JobDraft.Source simulatedScan(JobSettings body) {
        return draft -> {
            body.applyTo(draft);
            draft.copy("simulated", _ -> {
                ScanFiles files = sample.files();
                receive(draft, InputRole.KSPACE, files.kspace().getFirst());
                receive(draft, InputRole.B1, files.b1());
            });
        };
    }

    private static void receive(JobDraft draft, InputRole role, Path file) throws IOException {
        try (InputStream content = Files.newInputStream(file)) {
            draft.receive(role, "simulated-" + file.getFileName(), content);
        }
    }
}
