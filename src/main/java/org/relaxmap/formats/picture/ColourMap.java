package org.relaxmap.formats.picture;

/** Perceptually uniform colour maps. The coloured ones are evenly spaced samples of Matplotlib's tables (CC0). */
public enum ColourMap {
    INFERNO("000004 0b0724 210c4a 3d0965 57106e 71196e 8a226a a32c61 bc3754 "
            + "d24644 e45a31 f1731d f98e09 fcac11 f9cb35 f2ea69 fcffa4"),
    VIRIDIS("440154 48186a 472d7b 424086 3b528b 33638d 2c728e 26828e 21918c "
            + "1fa088 28ae80 3fbc73 5ec962 84d44b addc30 d8e219 fde725"),
    CIVIDIS("00224e 002e6a 1a386f 32436d 434e6c 535a6d 61656f 6f7073 7d7c78 "
            + "8c8878 9b9476 aba072 bcae6c cdbb63 dec958 f0d846 fee838"),
    MAGMA("000004 0a0822 1d1147 36106b 51127c 6a1c81 832681 9c2e7f b73779 "
            + "d0416f e75263 f56b5c fc8961 fea772 fec488 fde2a3 fcfdbf"),
    GREY("000000 ffffff");

    private static final int DIGITS = 6;
    private static final int SPACING = DIGITS + 1;

    private final String stops;

    ColourMap(String stops) {
        this.stops = stops;
    }

    /** The colour, as 0xRRGGBB, at a position that is clamped to the range 0 to 1. */
    public int at(double position) {
        double stop = Math.clamp(position, 0, 1) * (stops.length() - DIGITS) / SPACING;
        return mix(stop((int) stop), stop((int) Math.ceil(stop)), stop % 1);
    }

    private int stop(int index) {
        return Integer.parseInt(stops, index * SPACING, index * SPACING + DIGITS, 16);
    }

    static int mix(int from, int to, double share) {
        int mixed = 0;
        for (int shift = 0; shift <= 16; shift += 8) {
            int start = (from >> shift) & 0xFF;
            mixed |= (int) Math.round(start + share * (((to >> shift) & 0xFF) - start)) << shift;
        }
        return mixed;
    }
}
