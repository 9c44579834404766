package org.relaxmap.pipeline.b1;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.dicom.ScannerSeries;
import org.relaxmap.formats.nifti.Nifti;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;
import org.relaxmap.pipeline.b1.B1Files.NamedFile;
import org.relaxmap.pipeline.options.B1Options;

class B1ReaderTest {
    private static final double HEAD_RADIUS_MM = 60;
    private static final Geometry SCAN = Geometry.centredAt(
            new Shape(20, 20, 20), Vec3.ZERO, new Vec3(7, 0, 0), new Vec3(0, 7, 0), new Vec3(0, 0, 7));

    /** Oblique and left-handed, with pixels that are not square. */
    private static final Geometry SERIES = Geometry.centredAt(
            new Shape(18, 22, 12), new Vec3(1, 2, 3), new Vec3(0, 6, 8), new Vec3(0, -6.4, 4.8), new Vec3(-14, 0, 0));

    private final Notes notes = new Notes();
    private final Random random = new Random(1);
    private Identity patient = Identity.UNKNOWN;

    @TempDir
    Path folder;

    private static double truth(Vec3 mm) {
        return 1 + 0.001 * mm.x() - 0.0005 * mm.y() + 0.0015 * mm.z();
    }

    private static boolean inHead(Vec3 mm) {
        return mm.length() < HEAD_RADIUS_MM;
    }

    private double tenthsOfDegree(Vec3 mm) {
        return inHead(mm) ? 800 * truth(mm) : random.nextInt(1800);
    }

    private static ToDoubleFunction<Vec3> afi(boolean second) {
        return mm -> {
            double cos = Math.cos(Math.toRadians(55 * truth(mm)));
            return !inHead(mm) ? 20 : second ? 4000 * (1 + 5 * cos) / (5 + cos) : 4000;
        };
    }

    private List<Path> anatomy() throws IOException {
        return new ScannerSeries(SERIES, 4, "M", 8, 5000).classic(folder, mm -> inHead(mm) ? 900 : 10);
    }

    private static ScannerSeries map() {
        return new ScannerSeries(SERIES, 5, "FLIP ANGLE MAP", 8, 5000);
    }

    private List<Path> tfl(ScannerSeries map) throws IOException {
        List<Path> files = new ArrayList<>(map.classic(folder, this::tenthsOfDegree));
        files.addAll(anatomy());
        Collections.shuffle(files, random);
        return files;
    }

    private List<Path> tfl() throws IOException {
        return tfl(map().protocol("adFlipAngleDegree[0] = 8", "adFlipAngleDegree[1] = 80"));
    }

    private Volume read(List<Path> files, Double nominalDeg, List<Double> timesMs) {
        var options = new B1Options(null, nominalDeg, null, timesMs, null, null);
        var named = files.stream().map(file -> new NamedFile(file, "file")).toList();
        return new B1Reader(new MeasuredB1(SCAN, options, notes), options, patient, 1 << 20, notes)
                .read(new B1Files(named, List.of(), null))
                .ratio();
    }

    private Volume read(List<Path> files) {
        return read(files, null, null);
    }

    private static List<Vec3> places(Geometry grid) {
        List<Vec3> places = new ArrayList<>();
        for (int z = 0; z < grid.shape().nz(); z++) {
            for (int y = 0; y < grid.shape().ny(); y++) {
                for (int x = 0; x < grid.shape().nx(); x++) {
                    places.add(grid.positionMm(x, y, z));
                }
            }
        }
        return places;
    }

    private static void assertTrueInHeadAndUnmeasuredInAir(Volume ratio) {
        List<Vec3> places = places(ratio.geometry());
        assertThat(places).hasSize(18 * 22 * 12);
        for (int i = 0; i < places.size(); i++) {
            if (inHead(places.get(i))) {
                assertThat(Math.abs(ratio.values()[i] - truth(places.get(i)))).isLessThan(1e-3);
            } else {
                assertThat(ratio.values()[i]).isNaN();
            }
        }
    }

    private void assertRefused(List<Path> files, String cause) {
        assertThatThrownBy(() -> read(files))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause)
                .hasMessageNotContaining("Anna");
    }

    @Test
    void takesTheAngleFromTheProtocolAndTheAirFromTheAnatomy() throws IOException {
        assertTrueInHeadAndUnmeasuredInAir(read(tfl()));
        assertThat(notes.interpretations()).anyMatch(text -> text.contains("80°, as its files state"));
    }

    @Test
    void readsAnEnhancedMapThatOnlyItsCommentMarks() throws IOException {
        List<Path> files = new ArrayList<>(anatomy());
        files.add(new ScannerSeries(SERIES, 5, "M", 80, 5000)
                .comment("flip angle map, TraRefAmpl: 230.0 V")
                .enhanced(folder, this::tenthsOfDegree));
        assertTrueInHeadAndUnmeasuredInAir(read(files));
    }

    @Test
    void readsAZipWithCopiesAndClutter() throws IOException {
        Path zip = folder.resolve("b1.zip");
        try (var out = new ZipOutputStream(Files.newOutputStream(zip))) {
            out.putNextEntry(new ZipEntry("__MACOSX/._b1"));
            out.write(new byte[200]);
            for (Path file : tfl()) {
                for (String parent : List.of("./Übung/", "copy/")) {
                    out.putNextEntry(new ZipEntry(parent + file.getFileName()));
                    Files.copy(file, out);
                }
            }
        }
        assertTrueInHeadAndUnmeasuredInAir(read(List.of(zip)));
        Files.write(zip, Arrays.copyOf(Files.readAllBytes(zip), 5000));
        assertRefused(List.of(zip), "damaged or encrypted zip");
    }

    @Test
    void neverTakesTheReadOutsAngleForTheNominalOne() throws IOException {
        List<Path> files = tfl(map().protocol("adFlipAngleDegree[0] = 8"));
        assertRefused(files, "b1NominalAngleDeg");
        assertTrueInHeadAndUnmeasuredInAir(read(files, 80.0, null));
    }

    @Test
    void readsAnAfiSeriesWhoseTimesOnlyTheProtocolHasInEitherOrder() throws IOException {
        for (boolean swapped : List.of(false, true)) {
            var series = new ScannerSeries(SERIES, 6, "M", 55, 25).protocol("alTR[0] = 25000", "alTR[1] = 125000");
            List<Path> files = new ArrayList<>(series.classic(folder, afi(swapped)));
            files.addAll(series.classic(folder, afi(!swapped)));
            assertTrueInHeadAndUnmeasuredInAir(read(files));
        }
    }

    @Test
    void readsAnAfiPairOfTwoSeries() throws IOException {
        assertTrueInHeadAndUnmeasuredInAir(read(List.of(
                new ScannerSeries(SERIES, 6, "M", 55, 100).enhanced(folder, afi(true)),
                new ScannerSeries(SERIES, 7, "M", 55, 20).enhanced(folder, afi(false)))));
    }

    @Test
    void readsAfiAsNiftiWithSidecarsOrOptions() throws IOException {
        List<Volume> pair = Stream.of(afi(false), afi(true))
                .map(signal -> {
                    Volume image = Volume.zeros(SERIES);
                    List<Vec3> places = places(SERIES);
                    for (int i = 0; i < places.size(); i++) {
                        image.values()[i] = (float) signal.applyAsDouble(places.get(i));
                    }
                    return image;
                })
                .toList();
        Path both = folder.resolve("afi.nii.gz");
        Nifti.write(Files.newOutputStream(both), pair, "", _ -> {});
        assertRefused(List.of(both), "afiRepetitionTimesMs");
        assertTrueInHeadAndUnmeasuredInAir(read(List.of(both), 55.0, List.of(20.0, 100.0)));

        List<Path> files = new ArrayList<>();
        for (int i = 0; i < 2; i++) {
            Nifti.write(folder.resolve(i + ".nii.gz"), pair.get(i), "");
            files.add(folder.resolve(i + ".nii.gz"));
            files.add(Files.writeString(
                    folder.resolve(i + ".json"),
                    "\uFEFF{\"FlipAngle\": 55, \"RepetitionTimeExcitation\": " + (i == 0 ? 0.02 : 0.1) + "}"));
        }
        assertTrueInHeadAndUnmeasuredInAir(read(files));
    }

    private static Identity patient(String name, String id, String frameOfReference) {
        return new Identity(name, id, null, null, null, null, null, null, null, null, null, null, frameOfReference);
    }

    @Test
    void refusesAnotherPatientsSeries() throws IOException {
        List<Path> files = tfl();
        patient = patient("Müller^Anna", "P2", null);
        assertRefused(files, "another patient");
        patient = patient("Meier^Anna", null, null);
        assertRefused(files, "another patient");
        patient = patient("MÜLLER^ANNA^^", null, "2.25.8");
        assertTrueInHeadAndUnmeasuredInAir(read(files));
        assertThat(notes.findings()).extracting(Finding::id).containsExactly("b1-other-examination");
    }

    @Test
    void refusesWhatIsIncompleteAmbiguousOrNoB1() throws IOException {
        assertRefused(anatomy(), "no flip-angle map");
        List<Path> files =
                new ArrayList<>(map().protocol("adFlipAngleDegree[0] = 80").classic(folder, this::tenthsOfDegree));
        Path again = new ScannerSeries(SERIES, 9, "FLIP ANGLE MAP", 80, 5000).enhanced(folder, this::tenthsOfDegree);
        assertRefused(Stream.concat(files.stream(), Stream.of(again)).toList(), "DICOM series 5, DICOM series 9");
        files.remove(5);
        assertRefused(files, "probably missing");
        byte[] whole = Files.readAllBytes(again);
        assertRefused(List.of(Files.write(again, Arrays.copyOf(whole, whole.length - 10))), "before its last pixel");
        assertRefused(List.of(Files.write(again, Arrays.copyOf(whole, 901))), "within its header");
    }

    @Test
    void findsTheSeriesAmongAStudy() throws IOException {
        List<Path> other = new ScannerSeries(SCAN, 2, "M", 9, 2300).classic(folder, _ -> 100);
        assertThat(B1Series.among(other)).isEmpty();
        List<Path> b1 = tfl();
        assertThat(B1Series.among(Stream.concat(other.stream(), b1.stream()).toList()))
                .containsExactlyInAnyOrderElementsOf(b1);
    }
}
