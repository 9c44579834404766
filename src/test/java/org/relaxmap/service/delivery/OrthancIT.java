package org.relaxmap.service.delivery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.dicom.SampleMaps.PATIENT;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.dicom.DicomFile;
import org.relaxmap.pipeline.PatientScan;
import org.relaxmap.service.Form;
import org.relaxmap.service.Script;
import org.relaxmap.service.TestService;
import tools.jackson.databind.JsonNode;

/** Jobs pushed to a real archive, by C-STORE and by STOW-RS. */
class OrthancIT {
    @TempDir
    static Path folder;

    private static Orthanc orthanc;
    private static TestService service;
    private static Path scan;

    @BeforeAll
    static void start() {
        scan = PatientScan.write(folder.resolve(Script.GOOD_FILE), PATIENT);
        orthanc = new Orthanc(folder);
        service = TestService.start(Map.of(
                "relaxmap.delivery.destinations.cstore.url", orthanc.dicomUrl(),
                "relaxmap.delivery.destinations.stow.url", orthanc.webUrl(),
                "relaxmap.delivery.destinations.misnamed.url",
                        orthanc.dicomUrl().replace("ORTHANC", "OTHER"),
                "relaxmap.delivery.longest-retry", "1s"));
    }

    @AfterEach
    void stopOrthanc() {
        orthanc.close();
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    private static String submit(String format, String... destinations) {
        String options = "{%s, \"dicomFormat\": \"%s\", \"destinations\": [\"%s\"]}"
                .formatted(PatientScan.QUICK, format, String.join("\", \"", destinations));
        return service.admin().start(new Form().file("kspace", scan).options(options));
    }

    /** The job's deliveries, once none is pending. */
    private static JsonNode settled(String job) {
        service.admin().await(job, "succeeded");
        return service.admin()
                .await(
                        job,
                        json -> !json.get("deliveries")
                                .findValuesAsString("state")
                                .contains("pending"))
                .get("deliveries");
    }

    /** Orthanc holds the job's export and nothing else, under its patient and study. */
    private static void assertArrived(String job) throws IOException {
        assertThat(settled(job))
                .allSatisfy(delivery -> assertThat(delivery.get("state").asString())
                        .as(delivery::toString)
                        .isEqualTo("delivered"));
        JsonNode studies = orthanc.get("/studies?expand");
        assertThat(studies).hasSize(1);
        assertThat(studies.at("/0/MainDicomTags/StudyInstanceUID").asString()).isEqualTo(PATIENT.studyInstanceUid());
        assertThat(studies.at("/0/PatientMainDicomTags/PatientName").asString()).isEqualTo(PATIENT.patientName());
        assertThat(studies.at("/0/Series")).hasSize(5);

        byte[] zip = service.admin().get(job + "/exports/dicom.zip").expect(200).body();
        Map<String, DicomFile> exported = PatientScan.unzip(new ByteArrayInputStream(zip)).values().stream()
                .map(DicomFile::new)
                .collect(Collectors.toMap(file -> file.text("SOP_INSTANCE_UID"), file -> file));
        assertThat(orthanc.get("/instances?expand")).hasSize(exported.size()).allSatisfy(instance -> {
            DicomFile ours =
                    exported.get(instance.at("/MainDicomTags/SOPInstanceUID").asString());
            // In either encoding, a file ends with its pixels.
            assertThat(orthanc.bytes("/instances/" + instance.get("ID").asString() + "/file"))
                    .endsWith(ours.pixelBytes());
        });
    }

    @ParameterizedTest
    @CsvSource({"cstore, classic", "cstore, parametric-map", "stow, classic", "stow, parametric-map"})
    void theSeriesArrive(String destination, String format) throws IOException {
        orthanc.start("");
        assertArrived(submit(format, destination));
    }

    @ParameterizedTest
    @ValueSource(strings = {"cstore", "stow"})
    void theSeriesArriveAfterTheArchiveWasDownAndTheServiceRestarted(String destination) throws IOException {
        String job = submit("classic", destination);
        JsonNode waiting = service.admin()
                .await(job, json -> json.at("/deliveries/0/attempts").asInt(0) >= 2)
                .at("/deliveries/0");
        assertThat(waiting.get("state").asString()).isEqualTo("pending");
        assertThat(waiting.get("error").asString()).contains("could not be reached");

        service.close();
        orthanc.start("");
        service = service.sibling(Map.of());
        assertArrived(job);
    }

    @Test
    void sendingTwiceLeavesOneCopy() throws IOException {
        orthanc.start("");
        assertArrived(submit("classic", "cstore", "stow"));
    }

    @Test
    void anOldArchiveGetsTheImplicitEncodingInSmallPieces() throws IOException {
        orthanc.start("\"AcceptedTransferSyntaxes\": [\"1.2.840.10008.1.2\"], \"MaximumPduLength\": 4096,");
        assertArrived(submit("parametric-map", "cstore"));
    }

    @Test
    void aWrongTitleFailsWithItsReason() throws IOException {
        orthanc.start("");
        assertThat(settled(submit("classic", "misnamed")).at("/0/error").asString())
                .contains("called AE title");
        assertThat(orthanc.get("/instances")).isEmpty();
    }

    private static void startRefusingOneInstance() throws IOException {
        Path filter = Files.writeString(folder.resolve("filter.lua"), """
                function ReceivedInstanceFilter(dicom)
                  if dicom.ProtocolName == 'R2starmap' and dicom.InstanceNumber == '3' then error('refused') end
                  return true
                end""");
        orthanc.start("\"LuaScripts\": [\"" + filter + "\"],");
    }

    @Test
    void anArchiveThatIsOutOfResourcesIsTriedAgain() throws IOException {
        // By C-STORE, Orthanc gives that as the status of a failing filter.
        startRefusingOneInstance();
        String job = submit("classic", "cstore");
        JsonNode waiting = service.admin()
                .await(job, json -> json.at("/deliveries/0/error").asString("").contains("0xA700"))
                .at("/deliveries/0");
        assertThat(waiting.get("state").asString()).isEqualTo("pending");
        assertThat(waiting.get("error").asString()).contains("did not store 1 of");

        orthanc.close();
        orthanc.start("");
        assertArrived(job);
    }

    @Test
    void aPartialFailureFailsAndARetryByHandCompletesIt() throws IOException {
        startRefusingOneInstance();
        String job = submit("classic", "stow");
        JsonNode failed = settled(job).get(0);
        assertThat(failed.get("state").asString()).isEqualTo("failed");
        // By STOW-RS, Orthanc drops the rest of the request too, and still answers 200.
        int stored = orthanc.get("/instances").size();
        assertThat(stored).isBetween(96, 119);
        assertThat(failed.get("error").asString()).contains("store " + (120 - stored) + " of 120");

        orthanc.close();
        orthanc.start("");
        service.admin()
                .post(job + "/deliveries/" + failed.get("id").asString() + "/retry")
                .expect(202);
        assertArrived(job);
    }
}
