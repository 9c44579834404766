/** Opens the files of a scan, in whatever formats, and joins their measurements. */
@NullMarked
package org.relaxmap.formats.raw.scan;

import org.jspecify.annotations.NullMarked;
