package org.relaxmap.formats.picture;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * Perceptually uniform colour maps, as evenly spaced samples: of Matplotlib's tables (CC0) before {@link #GREY}, and
 * after it of Fabio Crameri's Scientific colour maps (MIT), which the console uses too.
 */
public enum ColourMap {
    INFERNO("000004 0b0724 210c4a 3d0965 57106e 71196e 8a226a a32c61 bc3754 "
            + "d24644 e45a31 f1731d f98e09 fcac11 f9cb35 f2ea69 fcffa4"),
    VIRIDIS("440154 48186a 472d7b 424086 3b528b 33638d 2c728e 26828e 21918c "
            + "1fa088 28ae80 3fbc73 5ec962 84d44b addc30 d8e219 fde725"),
    CIVIDIS("00224e 002e6a 1a386f 32436d 434e6c 535a6d 61656f 6f7073 7d7c78 "
            + "8c8878 9b9476 aba072 bcae6c cdbb63 dec958 f0d846 fee838"),
    MAGMA("000004 0a0822 1d1147 36106b 51127c 6a1c81 832681 9c2e7f b73779 "
            + "d0416f e75263 f56b5c fc8961 fea772 fec488 fde2a3 fcfdbf"),
    GREY("000000 ffffff"),
    LIPARI("031326 0a2843 183d61 355075 515b7a 655e77 786072 8c606d a46267 "
            + "be6561 d86f5f e88366 e89973 e6ad83 e7c399 f0dbb8 fdf5da"),
    NAVIA("031327 052546 083966 0e4d80 1a608f 256e90 2e788b 378185 418a80 "
            + "4c9579 5aa172 6cb06a 88c36a aed57e d1e29f eaecbf fcf4d9"),
    BATLOW("011959 0c305d 114360 175262 225f60 356a59 4d724d 667b3f 828232 "
            + "a08a2b bf9036 db954c f19d6c fca891 fdb4b4 fcc0d6 faccfa");

    @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
    private final List<Integer> stops;

    ColourMap(String stops) {
        this.stops =
                Stream.of(stops.split(" ")).map(hex -> Integer.valueOf(hex, 16)).toList();
    }

    /** By the name that the console's viewer knows it by. */
    public static ColourMap named(String name) {
        return name.equals("gray") ? GREY : valueOf(name.toUpperCase(Locale.ROOT));
    }

    /** The colour, as 0xRRGGBB, at a position that is clamped to the range 0 to 1. */
    public int at(double position) {
        double stop = Math.clamp(position, 0, 1) * (stops.size() - 1);
        return mix(stops.get((int) stop), stops.get((int) Math.ceil(stop)), stop - (int) stop);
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
