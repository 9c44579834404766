package org.relaxmap.formats.pattern;

import java.util.List;
import java.util.Locale;
import org.relaxmap.formats.picture.Canvas;
import org.relaxmap.formats.picture.Canvas.Anchor;
import org.relaxmap.formats.picture.ColourMap;
import org.relaxmap.formats.picture.Scale;
import org.relaxmap.mri.Excitation;
import org.relaxmap.mri.Sampling;
import org.relaxmap.mri.pattern.Schedule;
import org.relaxmap.mri.pattern.Undersampling;

/** A row of patterns for each flip angle, with ky across, and below them how many contrasts sample each line. */
final class PatternPicture {
    private static final int GAP = 16;
    private static final int CAPTION = 26;
    private static final int TEXT_SIZE = 14;
    private static final int MIN_WIDTH = 760;
    private static final int PANEL_WIDTH = 480;
    private static final int STRIP_HEIGHT = 24;
    private static final int BAR_WIDTH = 200;
    private static final int MAX_PANELS_EACH_WAY = 8;
    private static final int INK = 0xF0F2F5;
    private static final int UNSAMPLED = 0x1A1D23;

    private PatternPicture() {}

    static Canvas draw(Undersampling recipe, Schedule schedule) {
        List<Excitation> flips = schedule.protocol().excitations();
        List<Sampling> samplings = schedule.samplings();
        int echoes = samplings.size() / flips.size();
        int rows = Math.min(flips.size(), MAX_PANELS_EACH_WAY);
        int columns = Math.min(echoes, MAX_PANELS_EACH_WAY);
        var counts = new Scale(ColourMap.VIRIDIS, 0, samplings.size());
        Canvas union = panel(samplings, counts);
        int across = Math.max(union.width(), BAR_WIDTH) + GAP;
        int down = union.height() + CAPTION + GAP;
        Canvas bar = counts.bar(BAR_WIDTH);
        var canvas =
                new Canvas(Math.max(MIN_WIDTH, GAP + columns * across), 2 * CAPTION + (rows + 1) * down + bar.height());
        long seconds = Math.round(schedule.scanSeconds());
        caption(
                canvas,
                String.format(
                        Locale.ROOT,
                        "%s, seed %d: %d min %d s. ky runs across, kz down.",
                        recipe.label(),
                        recipe.seed(),
                        seconds / 60,
                        seconds % 60),
                GAP,
                GAP / 2);
        for (int flip = 0; flip < rows; flip++) {
            for (int echo = 0; echo < columns; echo++) {
                int left = GAP + echo * across;
                int top = CAPTION + GAP + flip * down;
                caption(
                        canvas,
                        flips.get(flip).flipAngleDeg() + " deg, TE "
                                + flips.get(flip).echoTimesMs().get(echo) + " ms",
                        left,
                        top);
                canvas.paste(
                        panel(List.of(samplings.get(flip * echoes + echo)), new Scale(ColourMap.GREY, 0, 1)),
                        left,
                        top + CAPTION);
            }
        }
        int top = CAPTION + GAP + rows * down;
        caption(
                canvas,
                String.format(
                        Locale.ROOT,
                        "Contrasts that sample each line: together they cover %.1f %%",
                        100 * schedule.coverage()),
                GAP,
                top);
        canvas.paste(union, GAP, top + CAPTION);
        canvas.paste(bar, GAP, top + down - GAP / 2);
        return canvas;
    }

    private static void caption(Canvas canvas, String text, int left, int top) {
        canvas.text(text, left, top + CAPTION / 2, Anchor.START, TEXT_SIZE, INK);
    }

    private static Canvas panel(List<Sampling> samplings, Scale scale) {
        int ny = samplings.getFirst().ny();
        int nz = samplings.getFirst().nz();
        int width = Math.max(1, PANEL_WIDTH / Math.max(ny, nz));
        int height = nz == 1 ? STRIP_HEIGHT : width;
        var canvas = new Canvas(ny * width, nz * height);
        int[] counts = new int[ny * nz];
        for (Sampling sampling : samplings) {
            for (int line : sampling.lines()) {
                counts[line]++;
            }
        }
        for (int line = 0; line < counts.length; line++) {
            canvas.fill(
                    line / nz * width,
                    line % nz * height,
                    width,
                    height,
                    counts[line] == 0 ? UNSAMPLED : scale.colourOf(counts[line]));
        }
        return canvas;
    }
}
