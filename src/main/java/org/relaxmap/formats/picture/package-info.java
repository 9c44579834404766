/** Pictures of volumes, drawn without a display or installed fonts. */
@NullMarked
package org.relaxmap.formats.picture;

import org.jspecify.annotations.NullMarked;
