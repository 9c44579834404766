package org.relaxmap.formats.ismrmrd.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.OutsideTool;
import org.relaxmap.formats.ismrmrd.AcquisitionField;
import org.relaxmap.mri.Protocol;
import org.relaxmap.numerics.Shape;
import org.relaxmap.simulation.Scenario;
import org.relaxmap.simulation.Simulation;
import org.relaxmap.simulation.TinyScan;

/** The files as h5py, the ISMRMRD tools and the ISMRMRD schema see them. */
class IsmrmrdWriterIT {
    @TempDir
    private Path folder;

    private static String python(String script, Path argument) {
        return OutsideTool.run("/usr/bin/python3", "-c", "import sys, h5py, numpy as np\n" + script, argument)
                .succeeded()
                .strip();
    }

    @Test
    void h5pyReadsEveryFieldOfRecordsOfAnySizeInEveryGroup() throws IOException {
        Path file = folder.resolve("odd.h5");
        float[] large = new float[40_002];
        large[40_001] = 2.5f;
        var record = new Acquisition(1, new float[] {1, 2}).trajectory(3, new float[] {7, 8, 9});
        List<String> expected = new ArrayList<>();
        for (AcquisitionField field : AcquisitionField.values()) {
            record.set(
                    field,
                    IntStream.range(0, field.count())
                            .mapToObj(i -> field.offset() + i)
                            .toArray(Number[]::new));
            expected.add(field.memberName() + " " + (field.offset() + field.count() - 1));
        }
        try (var writer = new IsmrmrdWriter(file, "<a>é</a>")) {
            writer.add(record);
            writer.add(new Acquisition(0, new float[0]));
            writer.add(new Acquisition(1, large));
            writer.nextMeasurement("empty", "<b/>".getBytes(UTF_8));
        }
        expected.addAll(List.of("[7.0, 8.0, 9.0] [2, 0, 40002] 2.5", "b'<a>\\xc3\\xa9</a>' b'<b/>' 0"));
        assertThat(python("""
                file = h5py.File(sys.argv[1])
                rows = file['dataset/data'][:]
                def show(head):
                    for name in head.dtype.names:
                        show(head[name]) if name == 'idx' else print(name, int(np.ravel(head[name])[-1]))
                show(rows[0]['head'])
                print(rows[0]['traj'].tolist(), [len(row['data']) for row in rows], rows[2]['data'][-1])
                print(file['dataset/xml'][0], file['empty/xml'][0], len(file['empty/data']))
                """, file).lines()).containsExactlyElementsOf(expected);
    }

    @Test
    void theIsmrmrdLibraryReadsASimulatedScanWhoseHeaderIsValid() throws Exception {
        Path file = TinyScan.writeTo(folder).kspace().getFirst();
        assertThat(OutsideTool.run("ismrmrd_read_timing_test", file).succeeded())
                .doesNotContainIgnoringCase("error");
        Path xml = Files.writeString(
                folder.resolve("header.xml"), python("print(h5py.File(sys.argv[1])['dataset/xml'][0].decode())", file));
        SchemaFactory.newDefaultInstance()
                .newSchema(Path.of("/usr/share/ismrmrd/schema/ismrmrd.xsd").toFile())
                .newValidator()
                .validate(new StreamSource(xml.toFile()));
    }

    @Test
    void theIsmrmrdReconstructionShowsTheSimulatedHeadTheRightWayRound() throws IOException {
        var simulation = new Simulation(Scenario.of(new Shape(64, 58, 1), 4)
                .withOversampling(true)
                .withOblique(true)
                .withProtocol(Protocol.of(List.of(3.0), 36, List.of(1.0))));
        OutsideTool.run(
                        "ismrmrd_recon_cartesian_2d",
                        TinyScan.write(simulation, folder, false).kspace().getFirst())
                .succeeded();
        simulation.writeTruth(folder);
        List<Double> correlations =
                python("""
                import nibabel
                image = np.squeeze(h5py.File(sys.argv[1] + '/scan.h5')['dataset/cpp/data'][0]).T
                truth = nibabel.load(sys.argv[1] + '/truth_PDmap.nii.gz').get_fdata().reshape(image.shape)
                for seen in image, image[::-1], image[:, ::-1]:
                    print(np.corrcoef(seen.ravel(), truth.ravel())[0, 1])
                """, folder).lines().map(Double::valueOf).toList();
        assertThat(correlations.getFirst()).isGreaterThan(0.93);
        assertThat(correlations.subList(1, 3)).allMatch(mirrored -> mirrored < 0.85);
    }
}
