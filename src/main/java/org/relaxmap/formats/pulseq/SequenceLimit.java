package org.relaxmap.formats.pulseq;

import java.util.Locale;
import org.relaxmap.mri.BadInputException;

/** How large a sequence may be. The paper's scan with no line left out has about a quarter of the blocks. */
enum SequenceLimit {
    BYTES("bytes", 64 << 20),
    LINE_LENGTH("characters in a line", 1 << 20),
    LINES("lines", 4_000_000),
    DEFINITIONS("definitions", 10_000),
    BLOCKS("blocks", 2_000_000),
    EVENTS("different events and labels", 1_000_000),
    LABELS("extensions in a block", 64),
    SHAPE_SAMPLES("samples in its shapes", 1 << 20),
    RUNS("changes of flip angle", 256),
    ECHOES("read-outs after one pulse", 64);

    private final String counted;
    private final int most;

    SequenceLimit(String counted, int most) {
        this.counted = counted;
        this.most = most;
    }

    int most() {
        return most;
    }

    void check(long count) {
        if (count > most) {
            throw new BadInputException(String.format(
                    Locale.ROOT,
                    "The sequence has more than %,d %s, which is the most that Relaxmap takes.",
                    most,
                    counted));
        }
    }
}
