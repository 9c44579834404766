package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CohortCommandTest {
    private TinyCohort cohort;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        cohort = new TinyCohort(folder);
    }

    private String text(String name) throws IOException {
        return Files.readString(cohort.out.resolve(name));
    }

    private void runs(int status, String... arguments) {
        int actual = cohort.run(arguments);
        assertThat(actual).as(cohort.printed).isEqualTo(status);
    }

    @Test
    void aBadVisitStopsNoOtherAndTheOutlierComesFirst() throws IOException {
        cohort.vfa("sub-01/ses-a", 1)
                .vfa("sub-01/ses-b", 1.02)
                .vfa("sub-03", 0.98)
                .vfa("sub-04", 1.6);
        Path raw = Files.createDirectories(cohort.bids.resolve("sourcedata/sub-02"));
        Files.createFile(raw.resolve("<b>Doe.dat"));
        Files.writeString(
                Files.createDirectories(cohort.bids.resolve("sourcedata/sub-03"))
                        .resolve("log.txt"),
                "log");

        runs(0, "--dry-run");
        assertThat(cohort.printed)
                .contains("Found 5 scans", "sub-01_ses-b: to do", "sub-02: would fail", "sub-04_TB1map");
        assertThat(cohort.out).doesNotExist();

        runs(1);
        assertThat(cohort.centre("sub-01/ses-a/anat/sub-01_ses-a_T1map")).isCloseTo(1, withinPercentage(2));
        assertThat(cohort.centre("sub-04/anat/sub-04_T1map")).isCloseTo(1.6, withinPercentage(2));
        List<String> table = text("tissues.tsv").lines().toList();
        assertThat(table)
                .hasSize(6)
                .allSatisfy(line -> assertThat(line.split("\t", -1)).hasSize(11));
        assertThat(table.get(2)).startsWith("sub-01\tses-b\tn/a\tgood\t");
        assertThat(table.get(3)).startsWith("sub-02\tn/a\tn/a\tfailed\t");
        assertThat(text("index.html"))
                .containsSubsequence(
                        "<h2>sub-04", "Median T1 is 1.6", "<h2>sub-02", "is empty", "<h2>sub-01_ses-a", "base64,iVBOR")
                .containsOnlyOnce("class=\"outlier\"")
                .doesNotContain("Doe", "http:", "https:");
    }

    @Test
    void onlyWhatIsMissingOrChangedIsDoneAgain() throws IOException {
        cohort.vfa("sub-01", 1).vfa("sub-02", 1);
        runs(0, "--participant-label", "sub-01");
        assertThat(text("tissues.tsv")).contains("sub-01").doesNotContain("sub-02");
        String report = text("jobs/sub-01/report.json");

        Files.setLastModifiedTime(cohort.file("sub-01", "anat", "flip-1_VFA.nii.gz"), FileTime.fromMillis(0));
        runs(0);
        assertThat(cohort.printed).containsOnlyOnce("up to date");

        Files.delete(cohort.out.resolve("sub-01/anat/sub-01_T1map.nii.gz"));
        cohort.vfa("sub-02", 1.5);
        Files.writeString(cohort.out.resolve("README"), "Our study");
        runs(0);
        assertThat(text("README")).isEqualTo("Our study");
        assertThat(text("jobs/sub-01/report.json")).isEqualTo(report);
        assertThat(cohort.centre("sub-01/anat/sub-01_T1map")).isCloseTo(1, withinPercentage(2));
        assertThat(cohort.centre("sub-02/anat/sub-02_T1map")).isCloseTo(1.5, withinPercentage(2));

        runs(0, "--dry-run", "--options", "{\"b1SmoothingMm\": 3}");
        assertThat(cohort.printed).doesNotContain("up to date");

        // Maps of inputs that are gone must not pass for today's, and a user's own file stays.
        Path own = Files.writeString(cohort.out.resolve("sub-02/anat/notes.txt"), "mine");
        Files.writeString(cohort.file("sub-02", "anat", "flip-2_VFA.nii.gz"), "damaged");
        runs(1, "--participant-label", "02");
        assertThat(own.getParent().toFile().list()).containsExactly("notes.txt");
        assertThat(text("tissues.tsv")).contains("sub-01\tn/a\tn/a\tgood", "sub-02\tn/a\tn/a\tfailed");
    }

    @Test
    void eachCollectionGetsItsOwnNameAndItsOwnB1() throws IOException {
        cohort.image("sub-01", "acq-PDw_flip-1_mt-off_MPM", 1, 1, 1.2)
                .image("sub-01", "acq-T1w_flip-2_mt-off_MPM", 2, 1, 1.2)
                .image("sub-01", "acq-T1w_flip-2_mt-off_part-phase_MPM", 1, 1, 9)
                .b1("sub-01", "run-1_TB1map", 1.2)
                .b1("sub-01", "run-2_TB1map", 1);
        runs(1);
        assertThat(cohort.printed).contains("Several B1", "IntendedFor");

        Files.writeString(
                cohort.megre("sub-01").file("sub-01", "fmap", "run-2_TB1map.json"),
                "{\"IntendedFor\": \"anat/sub-01_acq-PDw_flip-1_mt-off_MPM.nii.gz\"}");
        runs(0);
        assertThat(cohort.centre("sub-01/anat/sub-01_T1map")).isCloseTo(1.2, withinPercentage(2));
        assertThat(cohort.centre("sub-01/anat/sub-01_acq-MEGRE_R2starmap"))
                .isCloseTo(TinyCohort.R2STAR, withinPercentage(3));
    }

    @Test
    void whatWouldHarmOrDoNothingIsRefusedAtOnce() throws IOException {
        runs(2);
        assertThat(cohort.printed).contains("No scan was found");
        cohort.vfa("sub-01", 1);
        runs(2, "--participant-label", "01", "07");
        assertThat(cohort.printed).contains("no participant \"07\"");
        runs(2, "group");
        Files.writeString(Files.createDirectories(cohort.out).resolve("index.html"), "mine");
        runs(2);
        assertThat(text("index.html")).isEqualTo("mine");
        assertThat(cohort.out.resolve("jobs")).doesNotExist();
    }
}
