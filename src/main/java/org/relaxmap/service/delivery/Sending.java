package org.relaxmap.service.delivery;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.relaxmap.formats.dicom.DicomIdentity;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Verdict;
import org.relaxmap.pipeline.results.ResultNames;
import org.relaxmap.service.jobs.JobState;
import org.relaxmap.service.jobs.Jobs;
import org.relaxmap.service.jobs.PatientDetails;
import org.relaxmap.service.jobs.StoredJob;
import org.relaxmap.service.security.Audit;
import org.relaxmap.service.web.ApiException;
import org.springframework.stereotype.Service;
import org.springframework.transaction.support.TransactionTemplate;

/** Sends a finished job to destinations, once someone has looked at it. */
@Service
record Sending(
        Jobs jobs,
        Outbox outbox,
        Receivers receivers,
        PatientDetails patients,
        Audit audit,
        TransactionTemplate transactions) {
    /**
     * Queues a push to every destination, or to none.
     *
     * @param destinations in lower case, each once
     * @param confirmed whether the caller wants the maps sent even if they are unusable
     */
    List<Delivery> send(StoredJob job, List<String> destinations, boolean confirmed) throws IOException {
        receivers.destinations().refusal(destinations, job.client()).ifPresent(why -> {
            throw ApiException.badRequest("'destinations' " + why);
        });
        requireSendable(job);
        boolean unusable = job.verdict().filter(Verdict.UNUSABLE::equals).isPresent();
        if (unusable && !confirmed) {
            throw new ApiException(
                    409,
                    "confirmation-required",
                    "The maps were judged unusable, and the job's findings say why. To send them all the same, add"
                            + " \"confirmUnusable\": true. The audit trail will record that you did.");
        }
        return transactions.execute(_ -> {
            jobs.markSentByHand(job);
            for (String name : destinations) {
                if (unusable) {
                    audit.record(job.client(), "delivery.confirm-unusable", job.id() + "/" + name);
                }
                audit.record(job.client(), "delivery.request", job.id() + "/" + name);
                outbox.send(job.id(), name);
            }
            return outbox.of(List.of(job.id())).stream()
                    .filter(each -> each.kind() == Delivery.Kind.DESTINATION && destinations.contains(each.name()))
                    .toList();
        });
    }

    private void requireSendable(StoredJob job) throws IOException {
        if (job.state() != JobState.SUCCEEDED) {
            throw new ApiException(
                    409,
                    "job-not-succeeded",
                    "Only a job that has succeeded can be sent, and this one's state is "
                            + job.state().id() + ".");
        }
        if (job.results().stream().noneMatch(result -> isMap(result.name()))) {
            throw new BadInputException("This job's scan gave no maps, so there is nothing to push.");
        }
        if (!new DicomIdentity(patients.forDicom(job)).namesPatient()) {
            throw new BadInputException(Push.NO_PATIENT);
        }
    }

    private static boolean isMap(String file) {
        return Arrays.stream(MapKind.values()).anyMatch(kind -> file.equals(ResultNames.of(kind)));
    }
}
