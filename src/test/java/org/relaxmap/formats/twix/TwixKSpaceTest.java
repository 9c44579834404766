package org.relaxmap.formats.twix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.relaxmap.formats.twix.DatFile.COILS;
import static org.relaxmap.formats.twix.DatFile.SLICE;

import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.relaxmap.formats.raw.scan.OpenScan;
import org.relaxmap.mri.Geometry;
import org.relaxmap.mri.KSpace;
import org.relaxmap.mri.Protocol;
import org.relaxmap.mri.Vec3;
import org.relaxmap.numerics.Shape;

class TwixKSpaceTest extends TwixCase {
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aFileForEachFlipAngleMakesOneScan(boolean vb) {
        DatFile low = slab(5);
        low.records.add(3, new DatRecord(2, new float[20]).flag(DatRecord.PHYSIOLOGY));
        low.records.add(7, new DatRecord(COILS, DatFile.samples(9, 0, 0, 0, 2 * NX)).flag(DatRecord.FEEDBACK));
        low.records.add(new DatRecord(COILS, DatFile.samples(9, 0, 0, 0, 2 * NX)).flag(DatRecord.PHASE_CORRECTION));
        OpenScan open = vb ? open(slab(20).vb(), low.vb()) : open(slab(20).vd(), low.vd());

        assertThat(open.scan().protocol()).isEqualTo(Protocol.of(List.of(5.0, 20.0), 36, List.of(7.0, 15.0)));
        assertThat(kspace(open).shape()).isEqualTo(new Shape(2 * NX, NY, NZ));
        assertThat(kspace(open).samplings()).allMatch(sampling -> sampling.count() == NY * NZ);
        assertLinesInPlace(open);
        Geometry grid = open.scan().geometry();
        assertThat(grid.shape()).isEqualTo(new Shape(NX, NY, NZ));
        assertNear(grid.centreMm(), new Vec3(4, -17, 23));
        assertNear(grid.stepXMm(), new Vec3(-3, 0, 0));
        assertNear(grid.stepYMm(), new Vec3(0, 3, 0));
        assertNear(grid.stepZMm(), new Vec3(0, 0, 4));
        assertThat(kspace(open).timeSeconds(0, 1, 0) - kspace(open).timeSeconds(0, 0, 0))
                .isCloseTo(NZ * 0.036, within(0.003));
    }

    private static void assertNear(Vec3 actual, Vec3 expected) {
        assertThat(actual.minus(expected).length()).as("%s", actual).isLessThan(1e-4);
    }

    @Test
    void slicesAreStackedByTheirPositions() {
        DatFile file = DatFile.gradientEcho(10, NX, NY, 1).set("sSliceArray.lSize", 3);
        for (int slice = 1; slice < 3; slice++) {
            for (DatRecord record : DatFile.gradientEcho(10, NX, NY, 1).records) {
                record.slice = slice;
                record.positionMm[2] += slice == 1 ? 10 : 5;
                file.records.add(record);
            }
        }
        Geometry grid = open(file.vd()).scan().geometry();

        assertThat(grid.shape()).isEqualTo(new Shape(NX, NY, 3));
        assertNear(grid.stepZMm(), new Vec3(0, 0, 5));
        assertNear(grid.centreMm(), new Vec3(4, -17, 28));
    }

    @Test
    void theTablesOffsetMovesTheSlab() {
        DatFile other = slab(10);
        other.parameters.put("lGlobalTablePosTra", "-40");

        for (DatFile file : List.of(slab(10).set("lScanRegionPosTra", -40.0), other)) {
            assertNear(open(file.vd()).scan().geometry().centreMm(), new Vec3(4, -17, -17));
        }
    }

    @Test
    void oversamplingIsCroppedAndAReducedResolutionIsInterpolated() {
        DatFile file = slab(10).set(SLICE + "dPhaseFOV", 42.0)
                .set("sKSpace.dPhaseOversamplingForDialog", 0.5)
                .set(SLICE + "dThickness", 36.0)
                .set("sKSpace.lImagesPerSlab", 12)
                .set("sKSpace.dSliceOversamplingForDialog", 0.25);
        OpenScan typed = open(file.vd());
        file.parameters.put("phaseOversampling", "0.52");

        assertNear(typed.scan().slabs().getFirst().encoded().voxelSizeMm(), new Vec3(3, 63.0 / NY, 45.0 / NZ));
        assertThat(typed.scan().geometry().shape()).isEqualTo(new Shape(NX, 14, 12));
        assertNear(typed.scan().geometry().voxelSizeMm(), new Vec3(3, 3, 3));
        assertThat(open(file.vd())
                        .scan()
                        .slabs()
                        .getFirst()
                        .encoded()
                        .voxelSizeMm()
                        .y())
                .isCloseTo(42 * 1.52 / NY, within(1e-4));
    }

    @Test
    void partialFourierIsPlacedByTheRecordsCentre() {
        DatFile file = slab(10);
        file.records.removeIf(record -> record.line < 4 || record.partition < 2);
        for (DatRecord record : file.records) {
            record.line -= 4;
            record.centreLine -= 4;
            record.partition -= 2;
            record.centrePartition -= 2;
        }
        OpenScan open = open(file.vd());

        assertThat(kspace(open).samplings().getFirst().count()).isEqualTo((NY - 4) * (NZ - 2));
        assertLinesInPlace(open);
    }

    private static boolean isOnLattice(DatRecord record) {
        return (record.line + record.partition) % 2 == 0;
    }

    private static boolean isCentral(DatRecord record) {
        return Math.abs(record.line - NY / 2 + 0.5) < 4;
    }

    @Test
    void integratedReferenceLinesAreImageDataToo() {
        DatFile file = slab(10).set("sPat.ucRefScanMode", "0x2");
        file.records.removeIf(record -> !isOnLattice(record) && !isCentral(record));
        for (DatRecord record : file.records) {
            if (isCentral(record)) {
                record.flag(DatRecord.REFERENCE)
                        .flag(isOnLattice(record) ? DatRecord.REFERENCE_AND_IMAGE : DatRecord.REFERENCE);
            }
        }
        OpenScan open = open(file.vd());

        assertThat(kspace(open).samplings()).allMatch(sampling -> sampling.count() == 12 * NZ);
        assertThat(open.scan().slabs().getFirst().reference()).isNull();
        assertLinesInPlace(open);
    }

    /** They come first, are shorter, and are numbered from zero around a centre of their own. */
    @Test
    void separateReferenceLinesAreKeptApart() {
        DatFile file = slab(10).set("sPat.ucRefScanMode", "0x4");
        file.records.removeIf(record -> !isOnLattice(record));
        for (int n = 0; n < 64; n++) {
            var record = new DatRecord(COILS, DatFile.samples(3, 0, n / 8, n % 8, NX)).flag(DatRecord.REFERENCE);
            record.line = n / 8;
            record.partition = n % 8;
            record.centreLine = 4;
            record.centrePartition = 4;
            file.records.add(n, record);
        }
        OpenScan open = open(file.vd());
        KSpace reference = Objects.requireNonNull(open.scan().slabs().getFirst().reference());

        assertThat(kspace(open).samplings()).allMatch(sampling -> sampling.count() == NY * NZ / 2);
        assertLinesInPlace(open);
        assertThat(reference.samplings().getFirst().count()).isEqualTo(64);
        assertThat(stored(reference, 0, NY / 2, NZ / 2))
                .isEqualTo(resampled(DatFile.samples(3, 0, 4, 4, NX), 2 * NX, i -> i - NX / 2));
    }

    /** Each channel with so many samples, taken from the places given. A place outside the channel gives zero. */
    private static float[] resampled(float[] samples, int length, IntUnaryOperator source) {
        int had = samples.length / 2 / COILS;
        float[] result = new float[2 * COILS * length];
        for (int n = 0; n < COILS * length; n++) {
            int from = source.applyAsInt(n % length);
            if (from >= 0 && from < had) {
                System.arraycopy(samples, 2 * (n / length * had + from), result, 2 * n, 2);
            }
        }
        return result;
    }

    @Test
    void bipolarEchoesAreTurnedForward() {
        DatFile file = slab(10);
        for (DatRecord record : file.records) {
            if (record.echo == 1) {
                record.flag(DatRecord.REVERSED).samples = resampled(record.samples, 2 * NX, i -> 2 * NX - 1 - i);
            }
        }
        assertLinesInPlace(open(file.vb()));
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 8})
    void aReversedAsymmetricEchoIsPlacedHoweverItsCentreIsCounted(int statedCentre) {
        DatFile file = slab(10);
        for (DatRecord record : file.records) {
            record.samples[2 * NX] += record.line == NY / 2 && record.partition == NZ / 2 ? 100 : 0;
            record.samples = resampled(record.samples, 12, i -> record.echo == 0 ? i + 4 : 15 - i);
            record.centreSample = record.echo == 0 ? 4 : statedCentre;
            record.flags = record.echo == 0 ? 0 : 1 << DatRecord.REVERSED;
        }
        KSpace kspace = kspace(open(file.vd()));

        for (int echo = 0; echo < 2; echo++) {
            float[] whole = DatFile.samples(10, echo, 3, 2, 2 * NX);
            assertThat(stored(kspace, echo, 3, 2)).isEqualTo(resampled(whole, 2 * NX, i -> i < 4 ? -1 : i));
        }
    }

    @Test
    void flaggedRecordsGetTheirGainAndSignBack() {
        DatFile file = slab(10);
        DatRecord weak = file.records.get(20).flag(DatRecord.GAIN_CORRECTED);
        float[] full = weak.samples.clone();
        int values = 2 * weak.length();
        for (int i = 0; i < values; i++) {
            weak.samples[i] = full[i] / 2;
            weak.samples[values + i] = i % 2 == 0 ? full[values + i + 1] / 4 : -full[values + i - 1] / 4;
        }
        DatRecord negated = file.records.get(31).flag(DatRecord.NEGATED);
        for (int i = 0; i < negated.samples.length; i++) {
            negated.samples[i] *= -1;
        }
        assertRefused(file.vb(), "raw-data correction", "channel 1");

        file.coilSelects =
                "{ { \"H1\" } { 9.1 } { 2.0 } { } } {{ \"H2\" }{ 8 }{ }{ 4.0 }} { { \"H3\" } { 7 } { 1 } { } }";
        assertLinesInPlace(open(file.vb()));
    }
}
