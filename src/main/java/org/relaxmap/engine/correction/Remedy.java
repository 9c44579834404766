package org.relaxmap.engine.correction;

import java.util.List;
import org.relaxmap.mri.Finding;

/**
 * What one correction measured of its mishap. It is immutable, and measuring changes nothing, so a correction that is
 * switched off is still reported.
 *
 * @param <T> what it was measured on, and puts right
 */
public interface Remedy<T> {
    /** The subject with the mishap taken out. Images and maps are too large to copy, and are changed in place. */
    T applyTo(T subject);

    /** What the user is told, which depends on whether it was applied. */
    List<Finding> findings(boolean applied);

    /** For data that show no mishap. */
    static <T> Remedy<T> none() {
        return reporting(List.of());
    }

    /** For a mishap that can be named, but not put right. */
    static <T> Remedy<T> reporting(List<Finding> findings) {
        return new Remedy<>() {
            @Override
            public T applyTo(T subject) {
                return subject;
            }

            @Override
            public List<Finding> findings(boolean applied) {
                return findings;
            }
        };
    }
}
