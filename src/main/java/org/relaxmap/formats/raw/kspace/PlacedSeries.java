package org.relaxmap.formats.raw.kspace;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.zip.CRC32C;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Budget;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.ReadOptions;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.SlabPlacement;
import org.relaxmap.formats.raw.series.SameScanCheck;
import org.relaxmap.formats.raw.series.Series;
import org.relaxmap.mri.BadInputException;

/**
 * A series with its place in k-space and in the scanner.
 *
 * @param fingerprint of the samples of its central lines. It tells a copy in any container, and orders the series in a
 *     way that does not depend on the order of the files.
 */
public record PlacedSeries(Series series, ScanGrid grid, SliceStack stack, long fingerprint) {
    public static final Comparator<PlacedSeries> ORDER = Comparator.comparingLong(PlacedSeries::fingerprint);
    private static final int BYTES_OF_EACH_RECORD = 1 << 14;

    public static PlacedSeries of(Measurement source, ReadOptions options, Budget budget, Notes notes) {
        Series series = Series.of(source, options, budget, notes);
        return series.omissions().explain(() -> {
            ScanGrid grid = ScanGrid.of(series, options, notes);
            return new PlacedSeries(
                    series, grid, SliceStack.of(series, grid, notes), fingerprint(series, grid, budget));
        });
    }

    private static long fingerprint(Series series, ScanGrid grid, Budget budget) {
        RecordTable records = series.records();
        RecordTable.RecordColumn y = records.column(grid.ky().counter());
        RecordTable.RecordColumn z = records.column(grid.kz().counter());
        int[] distances = Arrays.stream(series.imaging())
                .map(r -> Math.abs(y.get(r) - grid.ky().centre())
                        + Math.abs(z.get(r) - grid.kz().centre()))
                .toArray();
        int nearest = Arrays.stream(distances).min().orElseThrow();
        long sum = 0;
        for (int i = 0; i < distances.length; i++) {
            if (distances[i] == nearest) {
                float[] samples = series.source().samples(series.imaging()[i]);
                var bytes = ByteBuffer.allocate(Math.min(BYTES_OF_EACH_RECORD, Float.BYTES * samples.length))
                        .order(ByteOrder.LITTLE_ENDIAN);
                bytes.asFloatBuffer().put(samples, 0, bytes.capacity() / Float.BYTES);
                var checksum = new CRC32C();
                checksum.update(bytes);
                sum += checksum.getValue();
                budget.step();
            }
        }
        return sum;
    }

    /** Refuses another series unless it can belong to the same scan. */
    public void checkCompanion(PlacedSeries other) {
        Measurement one = series.source();
        Measurement two = other.series.source();
        SameScanCheck.checkSubject(one, two);
        double tableMm = one.header().tableOffsetMm().distanceTo(two.header().tableOffsetMm());
        if (!grid.matches(other.grid)) {
            throw SameScanCheck.apart(
                    one, two, "their geometry differs, " + grid.describe() + " against " + other.grid.describe());
        } else if (tableMm > SlabPlacement.TOLERANCE_MM) {
            throw SameScanCheck.apart(
                    one,
                    two,
                    "their geometry differs, as the table moved by " + Notes.figure(tableMm) + " mm between them");
        } else if (!stack.matches(other.stack)) {
            throw SameScanCheck.apart(one, two, "their geometry differs " + stack.difference(other.stack));
        } else if (series.coils() != other.series.coils()
                || SameScanCheck.channels(series, two.header(), other.series.coils())
                        .isEmpty()) {
            throw new BadInputException(one.name() + " and " + two.name() + " were received with different coils ("
                    + series.coils() + " and " + Notes.count(other.series.coils(), "channel")
                    + SameScanCheck.unshared(series, other.series)
                    + "). Either they are of different scans, or a coil was switched on or off between them: fix the "
                    + "coils' selection and scan again.");
        } else if (fingerprint == other.fingerprint) {
            throw SameScanCheck.apart(one, two, "they hold the same samples, so one is a duplicate, given twice");
        }
    }
}
