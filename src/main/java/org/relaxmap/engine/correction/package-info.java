/** The one shape of a correction. Those of each kind have a package below. */
@NullMarked
package org.relaxmap.engine.correction;

import org.jspecify.annotations.NullMarked;
