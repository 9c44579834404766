package org.relaxmap.formats.raw.kspace;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.relaxmap.formats.Notes;
import org.relaxmap.formats.raw.protocol.ContrastRecords;
import org.relaxmap.formats.raw.series.Omissions;
import org.relaxmap.mri.BadInputException;
import org.relaxmap.mri.Finding;
import org.relaxmap.mri.Finding.Severity;
import org.relaxmap.mri.FindingKind;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.Slab;

/** Names the images that lack lines which they were meant to have, and the reader's own part in that. */
public record Coverage(List<ContrastRecords> images, List<Slab> slabs, ScanGrid grid, Notes notes) {
    /** The coils' calibration needs so many central lines along each axis. */
    private static final int CALIBRATION_LINES = 8;

    private static final int NEAR_CENTRE = 3;
    private static final int MAX_NAMED = 4;

    /** The rectangle that holds some lines. */
    private record LineBounds(IntSummaryStatistics ky, IntSummaryStatistics kz, int nz) {
        static LineBounds of(int[] lines, int nz) {
            return new LineBounds(
                    Arrays.stream(lines).map(line -> line / nz).summaryStatistics(),
                    Arrays.stream(lines).map(line -> line % nz).summaryStatistics(),
                    nz);
        }

        boolean holds(int line) {
            return line / nz >= ky.getMin()
                    && line / nz <= ky.getMax()
                    && line % nz >= kz.getMin()
                    && line % nz <= kz.getMax();
        }
    }

    public void check() {
        Slab middle = slabs.get(slabs.size() / 2);
        if (middle.reference() == null) {
            explainMissingCalibration(middle.kspace().samplings());
        }
        Sampling fullest = slabs.stream()
                .flatMap(slab -> slab.kspace().samplings().stream())
                .max(Comparator.comparingInt(Sampling::count))
                .orElseThrow();
        int[] planned = fullest.lines();
        List<Integer> stopped = where((_, sampling) -> isCutShort(sampling, planned));
        if (!stopped.isEmpty()) {
            boolean reachedCentre = where((_, sampling) -> isCutShort(sampling, planned)
                            && !LineBounds.of(sampling.lines(), sampling.nz()).holds(centre()))
                    .isEmpty();
            report(
                    FindingKind.CONTRAST_INCOMPLETE,
                    reachedCentre ? Severity.DOUBTFUL : Severity.UNUSABLE,
                    stopped,
                    fullest,
                    ", and the missing ones lie together"
                            + (reachedCentre ? "" : ", with the centre of k-space among them")
                            + ". The scan seems to have stopped part-way, so it is incomplete. Repeat it, or leave that part out.");
        }
        List<Integer> hollow =
                where((image, sampling) -> lacksCentre(image, sampling) && !isCutShort(sampling, planned));
        if (!hollow.isEmpty()) {
            report(
                    FindingKind.CENTRE_MISSING,
                    Severity.DOUBTFUL,
                    hollow,
                    fullest,
                    ", and some at the centre of k-space are missing, which set its brightness. Convert or acquire the scan again.");
        }
        List<Integer> sparse = where((_, sampling) -> sampling.count() < 0.75 * planned.length);
        if (stopped.isEmpty() && !sparse.isEmpty()) {
            report(
                    FindingKind.UNEVEN_SAMPLING,
                    Severity.CAUTION,
                    sparse,
                    fullest,
                    ". Unless that was planned, the scan is incomplete.");
        }
    }

    private int centre() {
        return grid.ky().size() / 2 * grid.kz().size() + grid.kz().size() / 2;
    }

    /** The contrasts of which something holds in any slice. */
    private List<Integer> where(BiPredicate<ContrastRecords, Sampling> fault) {
        return IntStream.range(0, images.size())
                .filter(contrast -> slabs.stream()
                        .anyMatch(slab -> fault.test(
                                images.get(contrast), slab.kspace().samplings().get(contrast))))
                .boxed()
                .toList();
    }

    /** A sparser pattern is spread over the same k-space. One that stopped lacks a whole part of it. */
    private static boolean isCutShort(Sampling sampling, int[] planned) {
        int missing = planned.length - sampling.count();
        if (missing < Math.max(4, 0.05 * planned.length)) {
            return false;
        }
        LineBounds reached = LineBounds.of(sampling.lines(), sampling.nz());
        return Arrays.stream(planned).filter(line -> !reached.holds(line)).count() >= missing / 2.0;
    }

    /** Whether a centre that is otherwise full has a gap in its middle, or has lost lines to a flag. */
    private boolean lacksCentre(ContrastRecords image, Sampling sampling) {
        return share(sampling, 1) < 1
                && (share(sampling, NEAR_CENTRE) > 0.8
                        || image.series().omissions().flaggedRows(grid.ky().centre(), NEAR_CENTRE) > 1);
    }

    /** How much of the grid up to so many rows from the centre is sampled. */
    private static double share(Sampling sampling, int rows) {
        int ny = sampling.ny();
        int nz = sampling.nz();
        return IntStream.rangeClosed(Math.max(0, ny / 2 - rows), Math.min(ny - 1, ny / 2 + rows))
                .flatMap(ky -> IntStream.rangeClosed(Math.max(0, nz / 2 - rows), Math.min(nz - 1, nz / 2 + rows))
                        .map(kz -> sampling.has(ky, kz) ? 1 : 0))
                .average()
                .orElseThrow();
    }

    private void report(FindingKind kind, Severity severity, List<Integer> contrasts, Sampling fullest, String ending) {
        int fewest = contrasts.stream()
                .flatMap(contrast ->
                        slabs.stream().map(slab -> slab.kspace().samplings().get(contrast)))
                .mapToInt(Sampling::count)
                .min()
                .orElseThrow();
        String names = contrasts.stream()
                        .limit(MAX_NAMED)
                        .map(contrast -> images.get(contrast).name())
                        .collect(Collectors.joining(", "))
                + (contrasts.size() > MAX_NAMED ? " and " + (contrasts.size() - MAX_NAMED) + " more" : "");
        String detail = "In " + names + ", an image has " + Notes.count(fewest, "line") + " where the fullest has "
                + fullest.count() + ending
                + images.get(contrasts.getFirst()).series().omissions().explanation();
        notes.find(Finding.of(kind, severity, detail).with("sampledPercent", 100.0 * fewest / fullest.count()));
    }

    /** The engine would blame the acquisition. That is wrong if the lines were left out here, or lie elsewhere. */
    private void explainMissingCalibration(List<Sampling> samplings) {
        int nz = grid.kz().size();
        int height = Math.min(CALIBRATION_LINES, grid.ky().size());
        int width = Math.clamp(nz - 1, 1, CALIBRATION_LINES);
        var inBlocks = new BitSet();
        for (Sampling sampling : samplings) {
            if (!inBlocks.get(centre())) {
                markBlocks(sampling, height, width, inBlocks);
            }
        }
        if (inBlocks.get(centre())) {
            return;
        }
        LineBounds full = LineBounds.of(inBlocks.stream().toArray(), nz);
        for (ContrastRecords image : images) {
            Omissions omissions = image.series().omissions();
            if (omissions.flaggedRows(grid.ky().centre(), NEAR_CENTRE) > 0
                    || (omissions.blank().length > 0 && full.holds(centre()))) {
                throw new BadInputException(image.series().name()
                        + ": The calibration centre has a gap where records were left out." + omissions.explanation());
            }
        }
        if (!inBlocks.isEmpty() && !full.holds(centre())) {
            String middle = grid.ky().value((full.ky.getMin() + full.ky.getMax() + 1) / 2)
                    + (nz == 1 ? "" : ", " + grid.kz().value((full.kz.getMin() + full.kz.getMax() + 1) / 2));
            throw new BadInputException("The fully sampled lines lie around [" + middle
                    + "], away from the stated centre of k-space, so the "
                    + "calibration centre is not found. Set the true centre with the option kspaceCentre.");
        }
    }

    /** Marks every line that lies in a fully sampled block of this size. */
    private static void markBlocks(Sampling sampling, int height, int width, BitSet marked) {
        int nz = sampling.nz();
        int[] tall = new int[nz];
        for (int ky = 0; ky < sampling.ny(); ky++) {
            int wide = 0;
            for (int kz = 0; kz < nz; kz++) {
                tall[kz] = sampling.has(ky, kz) ? tall[kz] + 1 : 0;
                wide = tall[kz] >= height ? wide + 1 : 0;
                for (int row = ky - height + 1; wide >= width && row <= ky; row++) {
                    marked.set(row * nz + kz - width + 1, row * nz + kz + 1);
                }
            }
        }
    }
}
