package org.relaxmap.engine.encoding;

import java.util.List;
import org.relaxmap.mri.KSpace;
import org.relaxmap.numerics.RigidMove;

/**
 * The lines of one contrast that were taken with the head in one pose.
 *
 * @param lines as {@code ky * nz + kz}
 * @param pose takes the head from where the images show it to where it lay
 */
public record PosedLines(int[] lines, RigidMove pose) {
    /** One for each contrast of a head that lay still. */
    public static List<List<PosedLines>> still(KSpace kspace) {
        return kspace.samplings().stream()
                .map(sampling -> List.of(new PosedLines(sampling.lines(), RigidMove.NONE)))
                .toList();
    }
}
