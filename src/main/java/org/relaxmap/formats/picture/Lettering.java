package org.relaxmap.formats.picture;

import java.awt.image.Raster;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageInputStream;

/**
 * Draws text from a sheet of glyphs, since a server may have no fonts and no fontconfig.
 *
 * <p>letters.png holds printable ASCII in DejaVu Sans at 48 px (see letters-LICENSE.txt), 16 cells to a row. In a cell,
 * the glyph's origin is at (4, 48), and a line in the last row is as long as the glyph's advance.
 */
final class Lettering {
    private static final int CELL = 64;
    private static final int CELLS_ACROSS = 16;
    private static final double EM = 48;
    private static final int ORIGIN_X = 4;
    private static final double CAPITAL_MIDDLE_Y = 30.5;
    private static final int SAMPLES = 4;
    private static final Raster SHEET = load();

    interface Pen {
        void put(int x, int y, double ink);
    }

    private Lettering() {}

    static double width(String text, int sizePx) {
        return text.chars().map(c -> advance(cellOf(c))).sum() * sizePx / EM;
    }

    static void draw(String text, double left, double middleY, int sizePx, Pen pen) {
        double scale = sizePx / EM;
        double top = middleY - CAPITAL_MIDDLE_Y * scale;
        double start = left - ORIGIN_X * scale;
        for (int cell : text.chars().map(Lettering::cellOf).toArray()) {
            for (int y = (int) top; y < top + CELL * scale; y++) {
                for (int x = (int) start; x < start + CELL * scale; x++) {
                    pen.put(x, y, ink(cell, (x - start) / scale, (y - top) / scale, 1 / scale));
                }
            }
            start += advance(cell) * scale;
        }
    }

    /** The mean over a square of the cell. */
    private static double ink(int cell, double left, double top, double side) {
        double sum = 0;
        for (int row = 0; row < SAMPLES; row++) {
            for (int column = 0; column < SAMPLES; column++) {
                double x = left + (column + 0.5) * side / SAMPLES;
                double y = top + (row + 0.5) * side / SAMPLES;
                sum += x >= 0 && x < CELL && y >= 0 && y < CELL - 1 ? sample(cell, (int) x, (int) y) : 0;
            }
        }
        return sum / (255 * SAMPLES * SAMPLES);
    }

    private static int cellOf(int character) {
        return (character >= ' ' && character <= '~' ? character : '?') - ' ';
    }

    private static int advance(int cell) {
        int length = 0;
        while (sample(cell, length, CELL - 1) > 0) {
            length++;
        }
        return length;
    }

    private static int sample(int cell, int x, int y) {
        return SHEET.getSample(cell % CELLS_ACROSS * CELL + x, cell / CELLS_ACROSS * CELL + y, 0);
    }

    private static Raster load() {
        try (InputStream in = Objects.requireNonNull(Lettering.class.getResourceAsStream("letters.png"))) {
            return ImageIO.read(new MemoryCacheImageInputStream(in)).getRaster();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
