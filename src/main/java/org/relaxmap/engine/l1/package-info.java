/** The method l1. Internal to the engine: not for other programs. */
@NullMarked
package org.relaxmap.engine.l1;

import org.jspecify.annotations.NullMarked;
