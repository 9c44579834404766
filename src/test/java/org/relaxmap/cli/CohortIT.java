package org.relaxmap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

class CohortIT {
    @Test
    void theBidsValidatorPassesACohortOfRawScansAndImages(@TempDir Path folder) throws IOException {
        var cohort = new TinyCohort(folder).vfa("sub-01/ses-pre", 1).megre("sub-01/ses-pre");
        new Simulation(Scenario.of(new Shape(56, 52, 32), 4)
                        .withProtocol(Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 23.0))))
                .writeScan(Files.createDirectories(cohort.bids.resolve("sourcedata/sub-02/ses-pre")), false, _ -> {});

        int status = cohort.run();

        assertThat(status).as(cohort.printed).isZero();
        assertThat(cohort.out.resolve("sub-02/ses-pre/anat/sub-02_ses-pre_dseg.tsv"))
                .exists();
        assertThat(Files.readString(cohort.out.resolve("jobs/sub-02_ses-pre/methods.txt")))
                .contains("least squares", "a measured B1 map", "69 % in white matter");
        assertThat(Files.readString(cohort.out.resolve("tissues.tsv")))
                .containsPattern("sub-02\tses-pre\tn/a\t[a-z]+\twhite-matter\t[0-9.]+\tT1map\ts\t0\\.[89]");
        OutsideTool.run(".ci/bids/validate", cohort.out).succeeded();
    }
}
