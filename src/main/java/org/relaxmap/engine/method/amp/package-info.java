/** The method amp-pe. */
@NullMarked
package org.relaxmap.engine.method.amp;

import org.jspecify.annotations.NullMarked;
