package org.relaxmap.formats.ismrmrd;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.scan.RawReader;

class ContainersTest extends ReaderCase {
    @Test
    void aCleanFileGivesItsScanAndItsIdentity() {
        reading(clean().withNoise(1)).givesTheCleanScan().check(open -> {
            assertThat(open.warnings()).isEmpty();
            assertThat(open.identity().patientName()).isEqualTo("Doe^Jane");
            assertThat(open.identity().studyDate()).isEqualTo("20260115");
            assertThat(open.identity().studyTime()).isEqualTo("093005");
            assertThat(open.interpretations().toString()).doesNotContain("Doe", "P-17");
        });
    }

    @Test
    void theContentTellsTheFormatWhateverTheName() {
        Reading.of(clean().hdf5(folder.resolve("a.mrd"))).givesTheCleanScan();
        Reading.of(Draft.write(folder.resolve("b.h5"), clean().stream())).givesTheCleanScan();
    }

    @Test
    void aStreamMayCarryOtherMessages() {
        byte[] config =
                Draft.message(1, 1024).put("default.xml".getBytes(UTF_8)).array();
        byte[] text = Draft.message(5, 4 + 3).putInt(3).array();
        byte[] waveform = Draft.message(1026, 40 + 4 * 6)
                .putShort(2 + 28, (short) 3)
                .putShort(2 + 30, (short) 2)
                .array();
        byte[] array = Draft.message(1030, 6 + 16 + 4 * 6)
                .putShort((short) 5)
                .putShort((short) 1)
                .putShort((short) 2)
                .putLong(2)
                .putLong(3)
                .array();
        Draft draft = clean();
        draft.encoder = xml -> (xml + "\0").getBytes(UTF_8);
        reading(config, draft.stream(text, waveform, image(), array)).givesTheCleanScan();
    }

    /** 2 × 3 float pixels with 5 bytes of attributes. */
    @SuppressWarnings("ByteBufferBackingArray") // Each message has a whole array of its own.
    private static byte[] image() {
        ByteBuffer message = Draft.message(1022, 198 + 8 + 5 + 4 * 6);
        Map.of(2, 5, 16, 2, 18, 3, 20, 1, 34, 1).forEach((at, value) -> message.putShort(2 + at, value.shortValue()));
        return message.putLong(2 + 198, 5).array();
    }

    @Test
    void joinedStreamsAreOneScan() {
        Draft[] flips = perFlip();
        reading(flips[2].stream(), flips[0].stream(), flips[1].stream()).givesTheCleanScan();
    }

    @Test
    void aStreamWithoutItsCloseIsWholeOnlyIfItsLastRecordSaysSo() {
        Draft draft = clean();
        reading(withoutClose(draft.stream())).isRefused("truncated", "close message");
        draft.lines.getLast().flag(25);
        reading(withoutClose(draft.stream())).givesTheCleanScan().records("no close message");
    }

    private static byte[] withoutClose(byte[] stream) {
        return Arrays.copyOf(stream, stream.length - 2);
    }

    @Test
    void theGroupMayHaveAnyName() {
        groups(Map.entry("2026-01-15 09:30:05", clean())).givesTheCleanScan();
    }

    @Test
    void flipAnglesMayLieInGroupsOfOneFile() {
        Draft[] flips = perFlip();
        groups(Map.entry("a", flips[2]), Map.entry("b", flips[0]), Map.entry("c", flips[1]))
                .givesTheCleanScan()
                .records("Several measurements");
    }

    @Test
    void unrelatedGroupsNeedTheOption() {
        groups(Map.entry("first", clean().each(line -> line.scale(2))), Map.entry("second", clean()))
                .isRefused("first", "second", "option group")
                .with("'group': 'third'")
                .isRefused("\"first\", \"second\"")
                .with("'group': '/second'")
                .givesTheCleanScan();
    }

    @Test
    void anAdjustmentScanIsNotAnImage() {
        Draft adjustment = new Draft(Toy.slices(1))
                .withNoise(1)
                .append("measurementInformation", "<measurementID>7</measurementID>");
        Draft scan = clean().append("measurementInformation", NoiseTest.dependencyOn("7"));
        groups(Map.entry("dataset_1", adjustment), Map.entry("dataset_2", scan))
                .givesTheCleanScan()
                .records("noise dependency");
        reading(adjustment.each(line -> line.flag(29))).isRefused("no imaging records", "-Z");
    }

    @SafeVarargs
    @SuppressWarnings("varargs")
    private Reading groups(Map.Entry<String, Draft>... groups) {
        return Reading.of(Draft.hdf5(folder.resolve("groups.h5"), List.of(groups)));
    }

    /** The file holds the toy's first image, written again by h5py on HDF5 2.0 with libver="latest" and gzip. */
    @Test
    void theLatestHdf5FormatIsRead() throws Exception {
        Path latest =
                Files.copy(Path.of(ContainersTest.class.getResource("latest.h5").toURI()), folder.resolve("latest.h5"));
        Reading.of(latest).gives(clean().onlyFlip(0, 5).keep(line -> line.echo() == 0));
    }

    @Test
    void samplesWithoutTheirCountsAreRefused() {
        reading(clean().each(line -> line.set(AcquisitionField.ACTIVE_CHANNELS, 0)))
                .isRefused("active_channels is zero");
    }

    @Test
    void otherFormatsAreNamed() {
        reading("yardl\1\0\0\0".getBytes(UTF_8)).isRefused("MRD version 2");
        reading("{\"yardl\":{\"version\":1}}\n".getBytes(UTF_8)).isRefused("MRD version 2");
        reading(new byte[128], "DICM".getBytes(UTF_8)).isRefused("DICOM");
        reading(new byte[] {0x1f, (byte) 0x8b, 8}).isRefused("gzip", "Unpack");
        reading("flip,TE\n5,7\n".getBytes(UTF_8)).isRefused("scan.bin", "not ISMRMRD");
        reading(clean().keep(_ -> false).stream(image())).isRefused("only reconstructed images");
    }

    @Test
    void otherHdf5FormatsAreNamed() {
        foreignHdf5("kspace", "ismrmrd_header").isRefused("fastMRI");
        foreignHdf5("DownloadData.xml", "Header.xml").isRefused("GE ScanArchive");
        foreignHdf5("header", "data", "attributes").isRefused("only reconstructed images");
        foreignHdf5("kdata").isRefused("not ISMRMRD raw data");
    }

    private Reading foreignHdf5(String... datasets) {
        Path file = folder.resolve(datasets[0] + ".h5");
        try (WritableHdfFile out = HdfFile.write(file)) {
            Stream.of(datasets).forEach(name -> out.putDataset(name, new int[] {1, 2}));
        }
        return Reading.of(file);
    }

    @Test
    void nonCartesianScansAreRefusedWhateverTheHeaderSays() {
        reading(clean().content("trajectory", "radial")).isRefused("non-Cartesian", "radial");
        reading(withTrajectory(0.5f)).isRefused("non-Cartesian");
        reading(withTrajectory(0)).givesTheCleanScan();
    }

    private static Draft withTrajectory(float slope) {
        return clean().each(line -> {
            line.trajectory = new float[2 * line.length()];
            for (int i = 0; i < line.length(); i++) {
                line.trajectory[2 * i] = i;
                line.trajectory[2 * i + 1] = line.ky() + slope * i;
            }
        });
    }

    @Test
    void aCheckpointCancelsWithItsOwnException() {
        List<Path> files = reading(clean()).files();
        assertThatThrownBy(() -> new RawReader(List.of(new Ismrmrd()), RawReader.Amendment.NONE)
                        .open(files, List.of("scan"), ReadOptions.NONE, () -> {
                            throw new CancellationException();
                        }))
                .isInstanceOf(CancellationException.class);
    }
}
