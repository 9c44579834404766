/** Judges how far the maps can be trusted. */
@NullMarked
package org.relaxmap.engine.quality;

import org.jspecify.annotations.NullMarked;
