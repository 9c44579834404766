package org.relaxmap.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Volume;
import org.relaxmap.pipeline.Inputs;
import org.relaxmap.pipeline.Options;
import org.relaxmap.pipeline.Pipeline;
import org.relaxmap.simulation.ScanFiles;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class InspectCommandTest {
    @TempDir
    Path folder;

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    private int inspect(Object... arguments) {
        String[] words = Stream.concat(Stream.of("inspect"), Stream.of(arguments))
                .map(String::valueOf)
                .toArray(String[]::new);
        return Main.run(new PrintWriter(out), new PrintWriter(err), words);
    }

    private JsonNode json() {
        return JsonMapper.shared().readTree(out.toString());
    }

    @Test
    void theTextSaysHowTheScanIsUnderstood() {
        assertThat(inspect(TinyScan.writeTo(folder).kspace().getFirst(), "--options", "{\"repetitionTimeMs\": 40}"))
                .isZero();
        assertThat(out.toString())
                .contains(
                        "flip angle 20 deg, TR 40 ms, TE 7, 15, 23, 31 ms",
                        "3-D, 8 x 32 x 24 voxels",
                        "50.0 % of the ky-kz lines, irregular, scheme U1",
                        "T1map, R2starmap, T2starmap, PDmap, R1map",
                        " MiB",
                        "option repetitionTimeMs",
                        "No B1 map was given");
    }

    @Test
    void theJsonHoldsWhatAJobWouldFind() {
        ScanFiles files = TinyScan.writeTo(folder);
        assertThat(inspect("--json", files.kspace().getFirst(), "--b1", files.b1()))
                .isZero();
        assertThat(json().get("usable").asBoolean()).isTrue();
        assertThat(json().at("/protocol/flipAnglesDeg")).hasToString("[5.0,10.0,20.0]");
        assertThat(json().at("/sampling/rate").asDouble()).isEqualTo(0.5);
        assertThat(json().get("memoryBytes").asLong())
                .isEqualTo(Pipeline.check(Inputs.of(files.kspace(), files.b1()), Options.NONE)
                        .memoryBytes());
        assertThat(json().get("warnings")).isEmpty();
        assertThat(out.toString()).doesNotContain(Simulation.PHANTOM.patientName());
    }

    @Test
    void itSaysHowADoubleAnglePairAndAPulseAreUnderstood() throws IOException {
        Path scan = TinyScan.writeTo(folder).kspace().getFirst();
        Volume image = Volume.zeros(TinyScan.SIMULATION.b1().geometry());
        for (int angleDeg : List.of(30, 60)) {
            Arrays.fill(image.values(), (float) Math.sin(Math.toRadians(angleDeg)));
            Nifti.write(folder.resolve(angleDeg + ".nii.gz"), image, "");
        }
        Path pulse = Files.write(
                folder.resolve("pulse.txt"),
                IntStream.rangeClosed(-50, 50)
                        .mapToObj(i -> String.valueOf(Math.exp(-i * i / 200.0)))
                        .toList());
        assertThat(inspect(
                        scan,
                        "--double-angle",
                        folder.resolve("30.nii.gz"),
                        folder.resolve("60.nii.gz"),
                        "--pulse",
                        pulse,
                        "--options",
                        "{\"doubleAngleDeg\": 30, \"pulse\": {\"slabThicknessMm\": 400}}"))
                .as(err.toString())
                .isZero();
        assertThat(out.toString())
                .contains("B1 was computed from the double-angle pair", "The slab profile was simulated")
                .doesNotContain("No B1 map");
    }

    @Test
    void aRefusedFileIsAProblem() throws IOException {
        assertThat(inspect("--json", Files.createFile(folder.resolve("scan.h5"))))
                .isEqualTo(2);
        assertThat(json().get("usable").asBoolean()).isFalse();
        assertThat(json().at("/problems/0").asString()).contains("scan.h5", "empty");
        assertThat(err.toString()).contains("empty");
    }

    @Test
    void aDamagedSampleIsFoundAndTheProtocolStillShown() throws IOException {
        Path scan = TinyScan.writeTo(folder).kspace().getFirst();
        KSpace kspace = TinyScan.SIMULATION.scan().slabs().getFirst().kspace();
        float[] line = new float[2 * kspace.coils() * kspace.shape().nx()];
        kspace.read(11, 16, 12, line);
        ByteBuffer first = ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putFloat(line[0])
                .putFloat(line[1]);
        byte[] bytes = Files.readAllBytes(scan);
        int at = new String(bytes, ISO_8859_1).indexOf(new String(first.array(), ISO_8859_1));
        Arrays.fill(bytes, at, at + 8, (byte) -1);

        assertThat(inspect(Files.write(scan, bytes))).isEqualTo(2);
        assertThat(out.toString()).contains("flip angle 5 deg", "cannot be reconstructed");
        assertThat(err.toString()).contains("non-finite", "line 16, partition 12 of contrast 12");
    }
}
