/** The method lsq. Internal to the engine: not for other programs. */
@NullMarked
package org.relaxmap.engine.lsq;

import org.jspecify.annotations.NullMarked;
