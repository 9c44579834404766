package org.relaxmap.formats.picture;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A picture that starts black. Colours are 0xRRGGBB, and what falls outside is clipped. */
public final class Canvas {
    private static final int PALETTE_LEVELS = 64;

    private final int width;
    private final int height;
    private final int[] pixels;

    /** Which part of a text lies at the x that is given. */
    public enum Anchor {
        START,
        MIDDLE,
        END
    }

    public Canvas(int width, int height) {
        this.width = width;
        this.height = height;
        pixels = new int[width * height];
    }

    public int width() {
        return width;
    }

    public int height() {
        return height;
    }

    public void fill(int left, int top, int across, int down, int colour) {
        for (int y = top; y < top + down; y++) {
            for (int x = left; x < left + across; x++) {
                blend(x, y, colour, 1);
            }
        }
    }

    public void paste(Canvas other, int left, int top) {
        for (int i = 0; i < other.pixels.length; i++) {
            blend(left + i % other.width, top + i / other.width, other.pixels[i], 1);
        }
    }

    /** Writes ASCII text whose capitals are centred on {@code middleY}. */
    public void text(String text, int x, int middleY, Anchor anchor, int sizePx, int colour) {
        double length = Lettering.width(text, sizePx);
        double left = switch (anchor) {
            case START -> x;
            case MIDDLE -> x - length / 2;
            case END -> x - length;
        };
        Lettering.draw(text, left, middleY, sizePx, (px, py, ink) -> blend(px, py, colour, ink));
    }

    /** Parts a text at its spaces into lines that fit a width. */
    public static List<String> wrapped(String text, int sizePx, int widthPx) {
        List<String> lines = new ArrayList<>();
        for (String word : text.split(" ", -1)) {
            boolean fits = !lines.isEmpty() && Lettering.width(lines.getLast() + " " + word, sizePx) <= widthPx;
            lines.add(fits ? lines.removeLast() + " " + word : word);
        }
        return lines;
    }

    /** A smooth line, about two pixels wide. */
    public void line(double fromX, double fromY, double toX, double toY, int colour) {
        double alongX = toX - fromX;
        double alongY = toY - fromY;
        double squaredLength = Math.max(1e-9, alongX * alongX + alongY * alongY);
        for (int y = (int) Math.max(0, Math.min(fromY, toY) - 1); y < Math.min(height, Math.max(fromY, toY) + 2); y++) {
            for (int x = (int) Math.max(0, Math.min(fromX, toX) - 1);
                    x < Math.min(width, Math.max(fromX, toX) + 2);
                    x++) {
                double nearest = Math.clamp(((x - fromX) * alongX + (y - fromY) * alongY) / squaredLength, 0, 1);
                double distance = Math.hypot(x - fromX - nearest * alongX, y - fromY - nearest * alongY);
                blend(x, y, colour, Math.max(0, 1.3 - distance));
            }
        }
    }

    void blend(int x, int y, int colour, double opacity) {
        if (x >= 0 && x < width && y >= 0 && y < height) {
            pixels[y * width + x] = opacity >= 1 ? colour : ColourMap.mix(pixels[y * width + x], colour, opacity);
        }
    }

    public byte[] png() {
        var image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        image.getRaster().setDataElements(0, 0, width, height, pixels);
        return png(image);
    }

    /** In the colours of one colour map alone, which takes a fraction of the room. */
    public byte[] png(ColourMap colours) {
        // After the map's levels come white for lettering, and black.
        int[] palette = new int[PALETTE_LEVELS + 2];
        for (int i = 0; i < PALETTE_LEVELS; i++) {
            palette[i] = colours.at(i / (PALETTE_LEVELS - 1.0));
        }
        palette[PALETTE_LEVELS] = 0xFFFFFF;
        var model = new IndexColorModel(8, palette.length, palette, 0, false, -1, DataBuffer.TYPE_BYTE);
        var image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, model);
        int[] opaque = Arrays.stream(pixels).map(colour -> 0xFF000000 | colour).toArray();
        image.setRGB(0, 0, width, height, opaque, 0, width);
        return png(image);
    }

    private static byte[] png(BufferedImage image) {
        var bytes = new ByteArrayOutputStream();
        try (var out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
