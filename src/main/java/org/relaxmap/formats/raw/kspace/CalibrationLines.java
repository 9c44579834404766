package org.relaxmap.formats.raw.kspace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Limit;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.RecordTable;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedEncoding.CounterRange;
import org.relaxmap.formats.raw.series.EncodingSpace;
import org.relaxmap.mri.BadInputException;

/** Puts the lines of a separate calibration scan on the images' grid. They may be numbered in a way of their own. */
public final class CalibrationLines {
    private CalibrationLines() {}

    /** For each slice of the stack, the lines of each of the calibration scan's contrasts. */
    public static List<List<ContrastLines>> place(
            Measurement source, int[] records, int[] channels, PlacedSeries scan, Notes notes) {
        RecordTable table = source.records();
        EncodingSpace encoding = EncodingSpace.of(
                        source,
                        Arrays.stream(records)
                                .map(r -> table.layout(r).encoding())
                                .max()
                                .orElseThrow())
                .exchangedAs(scan.series().encoding());
        checkFieldOfView(encoding, scan);
        boolean sameNumbering = encoding.equals(scan.series().encoding());
        ToIntFunction<PhaseAxis> ownCentre = axis -> centre(source, records, encoding, sameNumbering, axis);
        ScanGrid grid = scan.grid().renumbered(ownCentre);
        notes.interpret("Coil sensitivities come from separate calibration lines, centred on line "
                + grid.ky().centre() + " and partition " + grid.kz().centre() + " of their own numbering.");

        var reader = new RecordReader(source, grid, channels, null);
        var bySlice = table.split(Counter.SLICE, records);
        List<List<ContrastLines>> slices = new ArrayList<>();
        for (int slice : scan.stack().slices()) {
            List<ContrastLines> contrasts = new ArrayList<>();
            for (int[] set : table.split(Counter.SET, bySlice.getOrDefault(slice, new int[0]))
                    .values()) {
                for (int[] repetition : table.split(Counter.REPETITION, set).values()) {
                    for (int[] echo : table.split(Counter.CONTRAST, repetition).values()) {
                        contrasts.add(ContrastLines.of(reader, echo));
                        Limit.CONTRASTS.check(contrasts.size());
                    }
                }
            }
            slices.add(contrasts.stream().filter(c -> c.lines().length > 0).toList());
        }
        return slices;
    }

    /** Lines are only as far apart as the images' if they encode the same field of view. */
    private static void checkFieldOfView(EncodingSpace encoding, PlacedSeries scan) {
        StatedEncoding.Space ours = encoding.encoded();
        StatedEncoding.Space theirs = scan.series().encoding().encoded();
        checkFieldOfView("x", ours.x().fovMm(), theirs.x().fovMm());
        checkFieldOfView("y", ours.y().fovMm(), theirs.y().fovMm());
        if (scan.grid().shape().nz() > 1) {
            checkFieldOfView("z", ours.z().fovMm(), theirs.z().fovMm());
        }
    }

    private static void checkFieldOfView(String axis, double own, double images) {
        if (own > 0 && Math.abs(own - images) > 0.02 * images) {
            throw new BadInputException("The separate calibration scan has another field of view in " + axis
                    + " (" + Notes.number(own) + " mm) than the images (" + Notes.number(images) + " mm). "
                    + "Acquire it with the same one, or embed the calibration lines.");
        }
    }

    private static int centre(
            Measurement source, int[] records, EncodingSpace encoding, boolean sameNumbering, PhaseAxis images) {
        List<Integer> values = source.records().values(images.counter(), records);
        int least = values.getFirst();
        int most = values.getLast();
        int margin = (most - least) / 4;
        Optional<Integer> stated = sameNumbering
                ? Optional.of(images.centre())
                : encoding.limits(images.counter()).map(CounterRange::centre);
        return Stream.of(PhaseAxis.scannerCentre(source, images.counter(), records), stated)
                .flatMap(Optional::stream)
                .filter(centre -> centre >= least + margin && centre <= most - margin)
                .findFirst()
                .orElse((least + most + 1) / 2);
    }
}
