package org.relaxmap.simulation.study;

import java.awt.image.BufferedImage;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import javax.imageio.ImageIO;
import org.relaxmap.formats.picture.Canvas;
import org.relaxmap.formats.picture.ColourMap;

/** Stores a picture in the colours of its colour map alone, since a report holds hundreds of them. */
final class PalettePng {
    private static final int LEVELS = 64;

    private PalettePng() {}

    static byte[] of(Canvas canvas, ColourMap colours) {
        // After the map's levels come white for lettering, and black.
        int[] palette = new int[LEVELS + 2];
        for (int i = 0; i < LEVELS; i++) {
            palette[i] = colours.at(i / (LEVELS - 1.0));
        }
        palette[LEVELS] = 0xFFFFFF;
        var model = new IndexColorModel(8, palette.length, palette, 0, false, -1, DataBuffer.TYPE_BYTE);
        int width = canvas.width();
        int height = canvas.height();
        var image = new BufferedImage(width, height, BufferedImage.TYPE_BYTE_INDEXED, model);
        var bytes = new ByteArrayOutputStream();
        try {
            int[] pixels =
                    ImageIO.read(new ByteArrayInputStream(canvas.png())).getRGB(0, 0, width, height, null, 0, width);
            image.setRGB(0, 0, width, height, pixels, 0, width);
            ImageIO.write(image, "png", bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
