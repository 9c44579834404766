package org.relaxmap.service.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.dicom.DicomFile;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.MapKind;
import org.relaxmap.pipeline.PatientScan;
import org.relaxmap.service.Api;
import org.relaxmap.service.Form;
import org.relaxmap.service.Reply;
import org.relaxmap.service.TestService;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.TinyScan;
import tools.jackson.databind.JsonNode;

/** The real pipeline, through HTTP and PostgreSQL. */
class RealScanTest {
    private final Api api = TestService.shared().newClient();

    @TempDir
    Path folder;

    @Test
    void aPostedScanComesBackAsItsMaps() throws IOException {
        ScanFiles scan = TinyScan.writeTo(folder);
        Path labels = folder.resolve("labels.nii.gz");
        Nifti.write(labels, TinyScan.SIMULATION.brain(), "");
        String job = api.start(new Form()
                .file("kspace", scan.kspace().getFirst())
                .file("b1", scan.b1())
                .file("labels", labels)
                .text("labels", "index\tname\n1\tbrain\n"));

        JsonNode done = api.await(job, "succeeded");

        assertThat(done.get("results").findValuesAsString("name"))
                .contains(
                        "T1map.nii.gz",
                        "R2starmap.nii.gz",
                        "T2starmap.nii.gz",
                        "PDmap.nii.gz",
                        "mask.nii.gz",
                        "preview.png",
                        "report.json");
        for (JsonNode result : done.get("results")) {
            byte[] content = api.get(result.get("href").asString()).expect(200).body();
            assertThat(DigestUtils.sha256Hex(content))
                    .isEqualTo(result.get("sha256").asString());
            Files.write(folder.resolve(result.get("name").asString()), content);
        }
        assertThat(Files.readString(folder.resolve("regions.csv")))
                .containsPattern("\n1,brain,[0-9.]+,T1map,s,\\d+,[01]\\.");
        float[] t1 = Nifti.read(folder.resolve("T1map.nii.gz")).values();
        float[] truth = TinyScan.SIMULATION.truth().get(MapKind.T1).values();
        float[] brain = TinyScan.SIMULATION.brain().values();
        double[] ratios = IntStream.range(0, t1.length)
                .filter(i -> brain[i] > 0)
                .mapToDouble(i -> t1[i] / truth[i])
                .sorted()
                .toArray();
        assertThat(ratios[ratios.length / 2]).isBetween(0.95, 1.05);
        assertThat(api.get(job + "/iterations").json())
                .isNotEmpty()
                .hasSize(done.at("/convergence/iterations").asInt());
        assertThat(done.get("quality"))
                .isEqualTo(api.get(job + "/results/report.json").json().get("quality"));
        var dicom = new DicomFile(PatientScan.unzip(new ByteArrayInputStream(
                        api.get(job + "/exports/dicom.zip").body()))
                .get("T1map/0001.dcm"));
        assertThat(done.at("/patient/id").asString()).isEqualTo(dicom.text("PATIENT_ID"));
        assertThat(done.at("/study/instanceUid").asString()).isEqualTo(dicom.text("STUDY_INSTANCE_UID"));
    }

    @Test
    void uploadsCanBeInspectedBeforeAJobIsMade() throws IOException {
        String scan = api.upload(
                "scan.h5", Files.readAllBytes(TinyScan.writeTo(folder).kspace().getFirst()));
        String junk = api.upload("notes.txt", new byte[100]);

        JsonNode good = api.postJson("/api/v1/inspections", "{\"kspace\": [\"" + scan + "\"]}")
                .expect(200)
                .json();
        JsonNode bad = api.postJson("/api/v1/inspections", "{\"kspace\": [\"" + junk + "\"]}")
                .expect(200)
                .json();

        assertThat(good.get("usable").asBoolean()).isTrue();
        assertThat(good.get("maps").toString()).contains("T1map");
        assertThat(bad.get("usable").asBoolean()).isFalse();
        assertThat(bad.at("/problems/0").asString()).contains("notes.txt");
        assertThat(api.get("/api/v1/jobs").json().get("items")).isEmpty();
    }

    @Test
    void theSimulatedScanIsAcceptedLikeAnyOther() {
        Reply accepted = api.postJson("/api/v1/jobs/simulated", "{\"options\": {\"method\": \"lsq\"}}")
                .expect(202);

        assertThat(accepted.json().get("inputs").findValuesAsString("role")).containsExactly("kspace", "b1");
        assertThat(accepted.json().at("/options/method").asString()).isEqualTo("lsq");
        api.delete(accepted.header("Location")).expect(204);
    }
}
