package org.relaxmap.formats.dicom;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.formats.dicom.DicomFormat.CLASSIC;
import static org.relaxmap.formats.dicom.DicomFormat.PARAMETRIC_MAP;
import static org.relaxmap.formats.dicom.SampleMaps.OBLIQUE_LEFT_HANDED;
import static org.relaxmap.formats.dicom.SampleMaps.PATIENT;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Identity;
import org.relaxmap.mri.MapKind;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Verdict;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

class DicomFormatTest {
    private static final Volume T1 = SampleMaps.random(OBLIQUE_LEFT_HANDED, 4);

    private static DicomFile first(DicomFormat format, MapKind kind, Volume map, Identity identity) {
        return DicomFile.of(SampleMaps.series(format, kind, map, identity).getFirst());
    }

    /** One axial row, which is stored in the order given. */
    private static Volume row(float... values) {
        return new Volume(
                SampleMaps.grid(new Shape(values.length, 1, 1), new Vec3(1, 0, 0), new Vec3(0, 1, 0), 1), values);
    }

    private static Vec3 vector(double[] numbers, int from) {
        return new Vec3(numbers[from], numbers[from + 1], numbers[from + 2]);
    }

    @Test
    void everyPixelLiesWhereItsVoxelDoesOnAnyGrid() {
        var random = new Random(3);
        for (int trial = 0; trial < 40; trial++) {
            Vec3 read = new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
            Vec3 phase = new Vec3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
            Volume map = SampleMaps.random(SampleMaps.grid(new Shape(3, 4, 2), read, phase, trial % 2 * 2 - 1), 4);
            List<DicomFile> images = SampleMaps.series(CLASSIC, MapKind.T1, map, PATIENT).stream()
                    .map(DicomFile::of)
                    .toList();
            assertThat(images).hasSize(2).allSatisfy(image -> assertInPlace(image, map));
            assertThat(images.get(1).number(Tag.SLICE_LOCATION) - images.get(0).number(Tag.SLICE_LOCATION))
                    .isCloseTo(3, within(1e-5));
        }
    }

    private static void assertInPlace(DicomFile image, Volume map) {
        double[] spacing = image.numbers(Tag.PIXEL_SPACING);
        Vec3 right = vector(image.numbers(Tag.IMAGE_ORIENTATION_PATIENT), 0).times(spacing[1]);
        Vec3 down = vector(image.numbers(Tag.IMAGE_ORIENTATION_PATIENT), 3).times(spacing[0]);
        int columns = (int) image.number(Tag.COLUMNS);
        assertThat(columns * image.number(Tag.ROWS)).isEqualTo(12);
        for (int pixel = 0; pixel < 12; pixel++) {
            int row = pixel / columns;
            Vec3 at = map.geometry()
                    .indicesOf(vector(image.numbers(Tag.IMAGE_POSITION_PATIENT), 0)
                            .plus(right.times(pixel % columns))
                            .plus(down.times(row)));
            Vec3 voxel = new Vec3(Math.rint(at.x()), Math.rint(at.y()), Math.rint(at.z()));
            assertThat(at.minus(voxel).length()).isLessThan(1e-5);
            assertThat(image.value(pixel))
                    .isCloseTo(1000 * map.at((int) voxel.x(), (int) voxel.y(), (int) voxel.z()), within(0.501));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "0, -1, 0, -1, 0, 0, 1\\0\\0\\0\\1\\0",
        "0, 0, 1, -1, 0, 0, 1\\0\\0\\0\\0\\-1",
        "0, 0, 1, 0, -1, 0, 0\\1\\0\\0\\0\\-1"
    })
    void imagesAreStoredInTheRadiologicalView(int rx, int ry, int rz, int px, int py, int pz, String orientation) {
        Geometry grid = SampleMaps.grid(new Shape(3, 4, 2), new Vec3(rx, ry, rz), new Vec3(px, py, pz), 1);
        assertThat(first(CLASSIC, MapKind.T1, SampleMaps.random(grid, 4), PATIENT)
                        .text(Tag.IMAGE_ORIENTATION_PATIENT))
                .isEqualTo(orientation);
    }

    @Test
    void aShearedGridIsRefused() {
        var grid =
                new Geometry(new Shape(2, 2, 2), Vec3.ZERO, new Vec3(1, 0, 0), new Vec3(0.1, 1, 0), new Vec3(0, 0, 1));
        assertThatThrownBy(() -> first(CLASSIC, MapKind.T1, Volume.zeros(grid), PATIENT))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("right angles");
    }

    @Test
    void t1IsStoredInMillisecondsWithAWindowThatFluidDoesNotWiden() {
        DicomFile image = first(CLASSIC, MapKind.T1, row(0, 0.8f, 0.9f, 1.2f, 1.3f, 4.5f, 10), PATIENT);
        assertThat(image.buffer(Tag.PIXEL_DATA).asCharBuffer().chars())
                .containsExactly(0, 800, 900, 1200, 1300, 4500, 10_000);
        assertThat(image.number(Tag.WINDOW_CENTER)).isEqualTo(1500);
        assertThat(image.number(Tag.WINDOW_WIDTH)).isEqualTo(3000);
        assertThat(image.text(Tag.CODE_VALUE)).isEqualTo("ms");
        assertThat(image.text(Tag.IMAGE_TYPE)).startsWith("DERIVED\\");
    }

    /** The number and description, as a series list shows them. */
    private static String listed(DicomFormat format, MapKind kind, UUID job, String version, Verdict verdict) {
        var run = new Provenance(job, Instant.EPOCH, version, "amp-pe", verdict, List.of());
        DicomFile image = DicomFile.of(format.series(kind, row(1e-12f, 2e-12f), new DicomIdentity(PATIENT), run)
                .getFirst());
        return image.text(Tag.SERIES_NUMBER) + " " + image.text(Tag.SERIES_DESCRIPTION);
    }

    @Test
    void aSeriesListTellsJobsApartAndShowsTheMethodAndAnyVerdictButGood() {
        UUID job = UUID.fromString("0b9e4c1e-0000-0000-0000-00000b9e4c19");
        assertThat(listed(CLASSIC, MapKind.T1, job, "1.0", Verdict.GOOD))
                .isEqualTo("100000701 T1 map (ms) RESEARCH amp-pe 0b9e4c1e");
        assertThat(listed(PARAMETRIC_MAP, MapKind.T1, job, "1.0", Verdict.DOUBTFUL))
                .isEqualTo("100000751 DOUBTFUL T1 map (ms) RESEARCH amp-pe 0b9e4c1e");

        var random = new Random(1);
        List<String> numbers = new ArrayList<>();
        for (int jobs = 0; jobs < 10; jobs++) {
            UUID id = new UUID(random.nextLong(), random.nextLong());
            for (MapKind kind : MapKind.values()) {
                for (DicomFormat format : DicomFormat.values()) {
                    String line = listed(format, kind, id, "1.0", Verdict.UNUSABLE);
                    assertThat(line)
                            .matches("\\d{9} (?=.{1,64}$)UNUSABLE \\S.*\\) RESEARCH amp-pe "
                                    + id.toString().substring(0, 8));
                    numbers.add(line.substring(0, 9));
                }
            }
        }
        assertThat(numbers).doesNotHaveDuplicates();
    }

    @Test
    void theSeriesOfAnEarlierReleasesJobStayAsArchivesHoldThem() {
        assertThat(listed(CLASSIC, MapKind.T1, new UUID(1, 2), "0.2.0", Verdict.DOUBTFUL))
                .isEqualTo("9001 T1 map (ms) RESEARCH");
        assertThat(listed(PARAMETRIC_MAP, MapKind.R2STAR, new UUID(1, 2), "0.1.0", null))
                .isEqualTo("9102 R2* map (1/s) RESEARCH");
    }

    @ParameterizedTest
    @ValueSource(floats = {1e-12f, 3e-4f, 1, 700, 70_000, 1e15f})
    void protonDensityOfAnyScaleKeepsItsValuesAndAUsableWindow(float scale) {
        Volume map = row(0, 0.6f * scale, 0.7f * scale, scale, -0.2f * scale, 5 * scale);
        DicomFile image = first(CLASSIC, MapKind.PD, map, PATIENT);
        for (int pixel = 0; pixel < 6; pixel++) {
            assertThat(image.value(pixel)).isCloseTo(map.values()[pixel], within(5e-4 * scale));
        }
        double shown = image.buffer(Tag.PIXEL_DATA).getChar(4) * image.number(Tag.RESCALE_SLOPE)
                + image.number(Tag.RESCALE_INTERCEPT);
        assertThat(image.number(Tag.WINDOW_WIDTH)).isGreaterThanOrEqualTo(10);
        assertThat(shown / image.number(Tag.WINDOW_WIDTH)).isBetween(0.3, 0.8);
    }

    @Test
    void aWildVoxelSaturatesOpenlyAndLeavesTissueItsPrecision() {
        DicomFile image = first(CLASSIC, MapKind.T2STAR, row(0.0412f, 0.05f, 0.06f, 1000), PATIENT);
        assertThat(image.value(0)).isCloseTo(41.2, within(1e-9));
        assertThat(image.value(3)).isCloseTo(6553.5, within(1e-9));
        assertThat(image.text(Tag.IMAGE_COMMENTS)).contains("stored as 6553.5 ms because they are higher: 1.");
    }

    @Test
    void aWideRangeTakesACoarserStepInPlaceOfWrapping() {
        DicomFile image = first(CLASSIC, MapKind.R2STAR, row(20, 30, 900), PATIENT);
        assertThat(image.value(2)).isCloseTo(900, within(1e-9));
        assertThat(image.text(Tag.IMAGE_COMMENTS)).doesNotContain("stored as");
    }

    @Test
    void anEmptyMapIsWrittenAndANonFiniteOneIsNot() {
        assertThat(first(CLASSIC, MapKind.PD, row(0, 0), PATIENT).value(1)).isZero();
        assertThatThrownBy(() -> first(CLASSIC, MapKind.T1, row(1, Float.NaN), PATIENT))
                .hasMessageContaining("finite");
    }

    @Test
    void aParametricMapHoldsFloatsInTheQuantitysUnit() {
        DicomFile object = first(PARAMETRIC_MAP, MapKind.T1, row(0, 1.23456f, 99), PATIENT);
        assertThat(object.buffer(Tag.FLOAT_PIXEL_DATA).getFloat(4)).isCloseTo(1234.56f, within(1e-3f));
        assertThat(object.number(Tag.DOUBLE_FLOAT_REAL_WORLD_VALUE_LAST_VALUE_MAPPED))
                .isEqualTo(99_000);
    }

    @Test
    void uidsAreStableWithinAJobAndDifferInEverythingElse() {
        assertThat(DicomFile.bytes(
                        SampleMaps.series(CLASSIC, MapKind.T1, T1, PATIENT).getLast()))
                .isEqualTo(DicomFile.bytes(
                        SampleMaps.series(CLASSIC, MapKind.T1, T1, PATIENT).getLast()));
        List<String> uids = new ArrayList<>();
        for (int job = 0; job < 2; job++) {
            Provenance run = SampleMaps.run(new UUID(0, job));
            for (DicomFormat format : DicomFormat.values()) {
                for (MapKind kind : MapKind.values()) {
                    List<Instance> series = format.series(kind, T1, new DicomIdentity(Identity.UNKNOWN), run);
                    series.forEach(instance -> uids.add(instance.sopInstanceUid()));
                    uids.add(DicomFile.of(series.getFirst()).text(Tag.SERIES_INSTANCE_UID));
                    assertThat(DicomFile.of(series.getFirst()).text(Tag.STUDY_INSTANCE_UID))
                            .isEqualTo(run.uid("study"));
                }
            }
            uids.add(run.uid("study"));
        }
        assertThat(uids).doesNotHaveDuplicates().allMatch(uid -> uid.matches("2\\.25\\.[1-9]\\d{0,38}"));
    }

    /** A delivery that is retried after an upgrade must not arrive as a second series. */
    @Test
    void uidsAreThoseOfTheFirstRelease() {
        assertThat(SampleMaps.series(CLASSIC, MapKind.T1, T1, PATIENT)
                        .getFirst()
                        .sopInstanceUid())
                .isEqualTo("2.25.223094175285719770640339464721264586644");
    }

    @Test
    void thePatientAndStudySurviveInAnyScript() {
        DicomFile image = first(CLASSIC, MapKind.T1, T1, PATIENT);
        assertThat(image.text(Tag.SPECIFIC_CHARACTER_SET)).isEqualTo("ISO_IR 192");
        assertThat(image.text(Tag.PATIENT_NAME)).isEqualTo(PATIENT.patientName());
        assertThat(image.text(Tag.REFERRING_PHYSICIAN_NAME)).isEqualTo(PATIENT.referringPhysicianName());
        assertThat(image.text(Tag.STUDY_INSTANCE_UID)).isEqualTo(PATIENT.studyInstanceUid());
        assertThat(image.text(Tag.FRAME_OF_REFERENCE_UID)).isEqualTo(PATIENT.frameOfReferenceUid());
        assertThat(new DicomIdentity(PATIENT).altered()).isEmpty();
    }

    @Test
    void proseIsShortenedButAnIdentifierIsKeptWholeOrLeftOut() {
        DicomFile image = first(CLASSIC, MapKind.T1, T1, SampleMaps.unfit());
        assertThat(image.text(Tag.PATIENT_NAME))
                .startsWith("O Neil^A^B^C^D E n")
                .hasSize(64);
        assertThat(image.text(Tag.STUDY_DESCRIPTION)).isEqualTo("頭".repeat(21));
        assertThat(List.of(Tag.PATIENT_ID, Tag.ACCESSION_NUMBER, Tag.STUDY_ID, Tag.PATIENT_BIRTH_DATE, Tag.STUDY_TIME))
                .allMatch(tag -> image.text(tag).isEmpty());
        assertThat(image.text(Tag.STUDY_INSTANCE_UID)).startsWith("2.25.");
        assertThat(image.text(Tag.IMAGE_COMMENTS)).contains("patient.id", "study.instanceUid");
        assertThat(new DicomIdentity(SampleMaps.unfit()).namesPatient()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -1.0 / 3, -1.234567891e-17, 6.1e-5, -9.87654321987e20, 1e-38})
    void decimalStringsFitSixteenCharacters(double number) {
        String text = DataSet.decimalString(number);
        assertThat(text).hasSizeLessThanOrEqualTo(16);
        assertThat(Double.parseDouble(text)).isCloseTo(number, within(1e-8 * Math.abs(number)));
    }
}
