package org.relaxmap.formats.picture;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** A picture that starts black. Colours are 0xRRGGBB, and what falls outside is clipped. */
public final class Canvas {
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

    void blend(int x, int y, int colour, double opacity) {
        if (x >= 0 && x < width && y >= 0 && y < height) {
            pixels[y * width + x] = opacity >= 1 ? colour : ColourMap.mix(pixels[y * width + x], colour, opacity);
        }
    }

    public byte[] png() {
        var image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        image.getRaster().setDataElements(0, 0, width, height, pixels);
        var bytes = new ByteArrayOutputStream();
        try (var out = new MemoryCacheImageOutputStream(bytes)) {
            ImageIO.write(image, "png", out);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
