package org.relaxmap.formats.nifti;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import org.apache.commons.math3.geometry.euclidean.threed.Rotation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.Vec3;
import org.relaxmap.mri.Volume;
import org.relaxmap.numerics.Shape;

class NiftiTest {
    private final NiftiBytes file = new NiftiBytes();

    @TempDir
    Path folder;

    private Volume read(byte[] bytes) throws IOException {
        return Nifti.read(Files.write(folder.resolve("b1.nii"), bytes));
    }

    private void assertRefused(byte[] bytes, String cause) {
        assertThatThrownBy(() -> read(bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("b1.nii", cause);
    }

    private static void assertAt(Geometry grid, Vec3 expectedMm) {
        assertThat(grid.positionMm(1, 2, 3).minus(expectedMm).length()).isLessThan(5e-3);
    }

    @Test
    void readsBothVersionsInBothByteOrders() throws IOException {
        file.datatype = 4;
        file.data = new byte[] {1, 1, 2, 2};
        file.slope = 0.5;
        file.intercept = -1;
        file.extensionBytes = 32;
        for (file.version = 1; file.version <= 2; file.version++) {
            for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
                file.order = order;
                assertThat(read(file.gzipped()).values()).containsExactly(127.5f, 256);
                assertAt(read(file.plain()).geometry(), new Vec3(-12, -26, 42));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "2, fe, 254",
        "256, fe, -2",
        "4, fffe, -2",
        "512, fffe, 65534",
        "8, fffffffe, -2",
        "768, 80000000, 2147483648",
        "1024, fffffffffffffffe, -2",
        "1280, 8000000000000000, 9223372036854775808",
        "16, 3fc00000, 1.5",
        "64, 3ff8000000000000, 1.5",
        "32, 40400000c0800000, 5",
        "1792, 40080000000000004010000000000000, 5"
    })
    void readsEveryNumericType(int datatype, String hex, float expected) throws IOException {
        file.order = ByteOrder.BIG_ENDIAN;
        file.datatype = datatype;
        file.data = HexFormat.of().parseHex(hex + hex);
        file.slope = Double.NaN;
        assertThat(read(file.plain()).values()).containsExactly(expected, expected);
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 1000", "2, 1, 1000", "1, 10, 1", "2, 11, 0.001"})
    void convertsSpatialUnits(int version, int units, double mm) throws IOException {
        file.version = version;
        file.units = units;
        assertAt(read(file.plain()).geometry(), new Vec3(-12, -26, 42).times(mm));
    }

    @ParameterizedTest
    @CsvSource({"1, 0", "2, 0", "1, 4"})
    void usesTheQformWhereTheSformIsAbsentOrInATemplate(int version, int sformCode) throws IOException {
        file.version = version;
        file.sformCode = sformCode;
        file.qformCode = 1;
        // A quarter turn about z takes x to y, and y to -x.
        file.qform[2] = Math.sqrt(0.5);
        file.pixdim[0] = -1;
        assertAt(read(file.plain()).geometry(), new Vec3(-(7 - 6), -(8 + 2), 9 - 12));
    }

    @Test
    void writesEqualFormsForAnyOrientationAndHandedness() throws IOException {
        var random = new Random(1);
        for (int trial = 0; trial < 40; trial++) {
            double[][] axes = new Rotation(
                            random.nextGaussian(),
                            random.nextGaussian(),
                            random.nextGaussian(),
                            random.nextGaussian(),
                            true)
                    .getMatrix();
            List<Vec3> steps =
                    Arrays.stream(axes).map(a -> new Vec3(a[0], a[1], a[2])).toList();
            var grid = new Geometry(
                    new Shape(1, 2, 2),
                    new Vec3(5, -60, 7),
                    steps.get(0),
                    steps.get(1).times(2),
                    steps.get(2).times(trial % 2 == 0 ? 3 : -3));
            Path path = folder.resolve("map.nii.gz");
            Nifti.write(path, new Volume(grid, new float[] {1, 2, 3, 4}), "T1");
            byte[] bytes;
            try (InputStream in = new GZIPInputStream(Files.newInputStream(path))) {
                bytes = in.readAllBytes();
            }
            assertThat(read(bytes).values()).containsExactly(1, 2, 3, 4);
            assertAt(read(bytes).geometry(), grid.positionMm(1, 2, 3));
            bytes[254] = 0;
            assertAt(read(bytes).geometry(), grid.positionMm(1, 2, 3));
        }
    }

    @Test
    void takesAFourthAxisOnlyOfLengthOne() throws IOException {
        file.dim = new long[] {4, 2, 1, 1, 1, 0, 0, 0};
        assertThat(read(file.plain()).values()).containsExactly(5, 6);
        file.dim[4] = 2;
        assertRefused(file.plain(), "more than one volume");
    }

    @Test
    void thinsALargeGridInPlace() throws IOException {
        file.dim[1] = 5;
        file.data = new byte[] {1, 2, 3, 4, 5};
        Volume thinned = Nifti.read(Files.write(folder.resolve("big"), file.plain()), "big", 3, 1)
                .volumes()
                .getFirst();
        assertThat(thinned.values()).containsExactly(1, 3, 5);
        assertAt(thinned.geometry(), new Vec3(-14, -26, 42));
    }

    @Test
    void refusesDamage() throws IOException {
        byte[] gzip = file.gzipped();
        assertRefused(new byte[0], "is empty. Copy or export it again.");
        assertRefused(new byte[500], "not a NIfTI");
        assertRefused(Arrays.copyOf(file.plain(), 353), "truncated");
        assertRefused(Arrays.copyOf(gzip, gzip.length - 3), "truncated");
        gzip[gzip.length - 6] ^= 1;
        assertRefused(gzip, "corrupt");
        file.sformCode = 0;
        assertRefused(file.plain(), "neither");
        file.sformCode = 4;
        assertRefused(file.plain(), "template");
    }

    @Test
    void refusesWhatExpandsPastItsHeaderOrTheLimits() throws IOException {
        file.data = new byte[2 << 20];
        assertRefused(file.gzipped(), "more data than its header declares");
        file.dim = new long[] {3, 4000, 4000, 4000, 1, 1, 1, 1};
        assertRefused(file.gzipped(), "limit");
        file.dim = new long[] {3, 512, 512, 512, 1, 1, 1, 1};
        assertRefused(file.gzipped(), "truncated");
    }

    @Test
    void damagedHeadersEndInAVolumeOrAClearError() throws IOException {
        var random = new Random(2);
        int refused = 0;
        file.qformCode = 1;
        for (int trial = 0; trial < 1500; trial++) {
            file.version = 1 + trial % 2;
            byte[] bytes = file.plain();
            for (int hit = 0; hit < 6; hit++) {
                bytes[random.nextInt(bytes.length)] = (byte) (random.nextBoolean() ? 0xFF : random.nextInt());
            }
            try {
                assertThat(read(bytes).geometry().signedVoxelVolumeMm3())
                        .isFinite()
                        .isNotZero();
            } catch (BadInputException e) {
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 1400);
    }
}
