/** What a format of raw data supplies: see {@link org.relaxmap.formats.raw.RawFormat}. The sub-packages make a scan of it. */
@NullMarked
package org.relaxmap.formats.raw;

import org.jspecify.annotations.NullMarked;
