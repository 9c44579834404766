package org.relaxmap.formats.bids;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.mri.Contrast;
import org.relaxmap.mri.MapKind;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class BidsDatasetTest {
    @TempDir
    Path folder;

    private JsonNode sidecar(MapKind kind, Contrast... contrasts) throws IOException {
        Map<String, ByteArrayOutputStream> files = new HashMap<>();
        var derivation = new Derivation("1.0", "joint", List.of(contrasts), null, null, 3.0, List.of("Beware."));
        new BidsDataset(path -> files.computeIfAbsent(path, _ -> new ByteArrayOutputStream()), "01", "pre", derivation)
                .addMap(kind, Files.createTempFile(folder, "map", ""));
        return JsonMapper.shared()
                .readTree(files.get("sub-01/ses-pre/anat/sub-01_ses-pre_" + kind.suffix() + ".json")
                        .toByteArray());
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
    void whatIsUnknownOrNotOneValueIsNotClaimed() throws IOException {
        JsonNode sidecar = sidecar(MapKind.R2STAR, new Contrast(Double.NaN, 20, 4), new Contrast(Double.NaN, 30, 8));
        assertThat(sidecar.propertyNames()).doesNotContain("FlipAngle", "Manufacturer", "RepetitionTimeExcitation");
        assertThat(sidecar.get("RepetitionTimesExcitation")).hasToString("[0.02,0.03]");
    }
}
