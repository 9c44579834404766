package org.relaxmap.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.relaxmap.formats.dicom.SampleMaps.PATIENT;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.dicom.DicomFile;
import org.relaxmap.mri.Identity;
import org.relaxmap.pipeline.PatientScan;

class ExportArgumentsTest {
    @TempDir
    Path folder;

    private final StringWriter printed = new StringWriter();

    private int reconstruct(Identity header, String options, String... flags) {
        Path scan = PatientScan.write(folder.resolve("scan.h5"), header);
        List<String> args = new ArrayList<>(List.of(
                "reconstruct",
                scan.toString(),
                "-q",
                "--out",
                folder.toString(),
                "--options",
                "{" + PatientScan.QUICK + options + "}"));
        args.addAll(List.of(flags));
        var out = new PrintWriter(printed, true);
        return Main.run(out, out, args.toArray(String[]::new));
    }

    @Test
    void thePatientIsInTheDicomFilesAndNowhereElse() throws IOException {
        String options = ", \"subject\": \"07\", \"patient\": {\"id\": \"PID-4711\", \"name\": \"Þóra^Yamada\"}";
        assertThat(reconstruct(PATIENT, options, "--dicom", "--bids"))
                .as(printed::toString)
                .isZero();

        Map<String, byte[]> dicom = PatientScan.unzip(folder.resolve("dicom.zip"));
        assertThat(dicom)
                .hasSize(5 * 24)
                .containsKeys("T1map/0001.dcm", "R2starmap/0024.dcm", "T2starmap/0001.dcm", "PDmap/0001.dcm");
        var image = new DicomFile(dicom.get("T1map/0001.dcm"));
        assertThat(image.text("PATIENT_NAME")).isEqualTo("Þóra^Yamada");
        assertThat(image.text("STUDY_INSTANCE_UID")).isEqualTo(PATIENT.studyInstanceUid());
        assertThat(image.text("IMAGE_COMMENTS")).contains("b1-missing", "With no B1 map", "not corrected for B1");

        Map<String, byte[]> bids = PatientScan.unzip(folder.resolve("bids.zip"));
        assertThat(bids.get("sub-07/anat/sub-07_T1map.nii.gz"))
                .isEqualTo(Files.readAllBytes(folder.resolve("T1map.nii.gz")));
        List<String> texts =
                new ArrayList<>(List.of(printed.toString(), Files.readString(folder.resolve("report.json"))));
        bids.forEach((path, bytes) -> texts.add(path + new String(bytes, UTF_8)));
        assertThat(texts)
                .allSatisfy(text -> assertThat(text)
                        .doesNotContain("Yamada", "PID-4711", "19701231", "ACC-1", PATIENT.studyInstanceUid()));
    }

    @Test
    void anotherPatientInTheOptionsStopsTheRunBeforeItStarts() {
        assertThat(reconstruct(PATIENT, ", \"patient\": {\"id\": \"other\"}", "--dicom"))
                .isEqualTo(2);
        assertThat(printed.toString()).contains("patient.replacesHeader");
        assertThat(folder.toFile().list()).containsExactly("scan.h5");
    }

    @Test
    void aLaterRunRemovesEarlierExportsButNobodyElsesFile() throws IOException {
        Path theirs = Files.writeString(folder.resolve("bids.zip"), "not an export");
        assertThat(reconstruct(Identity.UNKNOWN, "", "--bids")).isEqualTo(2);
        assertThat(reconstruct(Identity.UNKNOWN, ", \"webhooks\": [\"ris\"]", "--dicom"))
                .isZero();
        assertThat(printed.toString()).contains("is in the way", "no patient ID", "Nothing is sent");
        assertThat(folder.resolve("dicom.zip")).exists();

        assertThat(reconstruct(PATIENT, "")).isZero();
        assertThat(folder.resolve("dicom.zip")).doesNotExist();
        assertThat(theirs).hasContent("not an export");
    }
}
