package org.relaxmap.pipeline;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.dicom.DicomFormat;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.results.Report;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;

class WithoutB1Test {
    @Test
    void aBrainGetsAnEstimateThatEveryExportOwnsUpTo(@TempDir Path folder) throws IOException {
        var head = new Simulation(Scenario.of(new Shape(56, 52, 32), 2)
                .withProtocol(Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 25.0)))
                .withSnr(200));
        Inputs inputs = Inputs.of(head.writeScan(folder, false, _ -> {}).kspace(), null);
        Path out = folder.resolve("maps");

        Outcome outcome = Pipeline.run(inputs, Options.parse("{\"method\": \"lsq\"}"), out, 2, Listener.NONE);

        assertThat(outcome.verdict()).as("%s", outcome.findings()).isEqualTo(Verdict.DOUBTFUL);
        assertThat(outcome.tissues()).hasSize(3);
        Volume field = Nifti.read(out.resolve("TB1map.nii.gz"));
        assertThat(field.at(28, 26, 16)).as("in the middle").isBetween(103f, 120f);
        assertThat(field.at(12, 26, 16)).as("at the forehead").isBetween(80f, 97f);
        Report report = Report.read(out.resolve("report.json"));
        assertThat(report.b1Corrected()).isFalse();
        assertThat(report.leftOutPercent()).isLessThan(1);

        var exports = new Exports(UUID.randomUUID(), Instant.EPOCH, out::resolve);
        var dicom = new ByteArrayOutputStream();
        exports.series(MapKind.T1, DicomFormat.CLASSIC, Identity.UNKNOWN)
                .getFirst()
                .writeFile(dicom);
        var bids = new ByteArrayOutputStream();
        exports.writeBidsZip(bids, Options.parse("{\"subject\": \"01\"}").export());
        byte[] sidecar =
                PatientScan.unzip(new ByteArrayInputStream(bids.toByteArray())).get("sub-01/anat/sub-01_T1map.json");
        assertThat(List.of(report.quality().summary(), dicom.toString(ISO_8859_1), new String(sidecar, ISO_8859_1)))
                .allSatisfy(text ->
                        assertThat(text).contains("the scale of T1 is unknown").doesNotContain("not corrected for B1"));
    }
}
