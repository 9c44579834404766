/** The method amp-pe. Internal to the engine: not for other programs. */
@NullMarked
package org.relaxmap.engine.amp;

import org.jspecify.annotations.NullMarked;
