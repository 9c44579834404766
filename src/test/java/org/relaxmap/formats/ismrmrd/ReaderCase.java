package org.relaxmap.formats.ismrmrd;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;

/** What the reader's tests share: a folder, and the clean scan to start from. */
abstract class ReaderCase {
    @TempDir
    Path folder;

    static Draft clean() {
        return new Draft(Toy.SCAN);
    }

    /** The clean scan as a scanner saves it: a measurement for each flip angle. */
    static Draft[] perFlip() {
        return new Draft[] {clean().onlyFlip(0, 5), clean().onlyFlip(1, 10), clean().onlyFlip(2, 20)};
    }

    Reading reading(Draft... drafts) {
        return Reading.written(folder, drafts);
    }

    Reading reading(byte[]... pieces) {
        return Reading.of(Draft.write(folder.resolve("scan.bin"), pieces));
    }
}
