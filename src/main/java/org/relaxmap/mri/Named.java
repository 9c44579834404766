package org.relaxmap.mri;

import java.util.Locale;

/** An enum whose constants users give and see. Programs rely on these names, so never rename a constant. */
public interface Named {
    String name();

    /** In lower case with hyphens, such as {@code motion-between-runs}. */
    default String id() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
