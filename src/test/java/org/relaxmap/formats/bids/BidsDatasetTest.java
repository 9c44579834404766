package org.relaxmap.formats.bids;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class BidsDatasetTest {
    @TempDir
    Path folder;

    private final Map<String, ByteArrayOutputStream> files = new HashMap<>();

    private String method = "joint";

    private Path tinyMap() throws IOException {
        Path file = folder.resolve("map.nii.gz");
        Nifti.write(
                file,
                Volume.zeros(new Geometry(
                        new Shape(16, 16, 1), Vec3.ZERO, new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1))),
                "");
        return file;
    }

    private JsonNode sidecar(MapKind kind, Contrast... contrasts) throws IOException {
        var derivation = new Derivation(method, List.of(contrasts), null, null, 3.0, List.of("Beware."));
        new BidsDataset(
                        path -> files.computeIfAbsent(path, _ -> new ByteArrayOutputStream()),
                        new ScanName("01", "pre", List.of()),
                        derivation)
                .addMap(kind, tinyMap());
        return JsonMapper.shared()
                .readTree(files.get("sub-01/ses-pre/anat/sub-01_ses-pre_" + kind.suffix() + ".json")
                        .toByteArray());
    }

    @Test
    void aTinyFileIsLengthenedForTheValidatorAndKeepsItsContent() throws IOException {
        sidecar(MapKind.PD);
        byte[] written =
                files.get("sub-01/ses-pre/anat/sub-01_ses-pre_PDmap.nii.gz").toByteArray();
        assertThat(written).hasSizeGreaterThan(1024);
        try (var original = new GZIPInputStream(Files.newInputStream(tinyMap()))) {
            assertThat(new GZIPInputStream(new ByteArrayInputStream(written)))
                    .hasBinaryContent(original.readAllBytes());
        }
    }

    @Test
    void timesAreNumbersInSecondsAndListsOnlyWhereTheyVary() throws IOException {
        JsonNode sidecar = sidecar(MapKind.T1, new Contrast(5, 36, 2.3), new Contrast(20, 36, 2.3));
        assertThat(sidecar.get("FlipAngle")).hasToString("[5.0,20.0]");
        assertThat(sidecar.get("EchoTime")).hasToString("0.0023");
        assertThat(sidecar.get("RepetitionTimeExcitation")).hasToString("0.036");
        assertThat(sidecar.get("Units").stringValue()).isEqualTo("s");
        assertThat(sidecar.get("Description").stringValue()).endsWith("Beware.");
    }

    @Test
    void onlyThePapersOwnMethodCitesIt() throws IOException {
        assertThat(sidecar(MapKind.T1).toString()).contains("by joint").doesNotContain("Huang");
        method = null;
        assertThat(sidecar(MapKind.R2STAR).toString()).doesNotContain("Huang", "reconstructed");
        method = "amp-pe";
        assertThat(sidecar(MapKind.PD).get("EstimationReference").stringValue()).contains("Huang");
    }

    @Test
    void whatIsUnknownOrNotOneValueIsNotClaimed() throws IOException {
        JsonNode sidecar = sidecar(MapKind.R2STAR, new Contrast(Double.NaN, 20, 4), new Contrast(Double.NaN, 30, 8));
        assertThat(sidecar.propertyNames()).doesNotContain("FlipAngle", "Manufacturer", "RepetitionTimeExcitation");
        assertThat(sidecar.get("RepetitionTimesExcitation")).hasToString("[0.02,0.03]");
    }
}
