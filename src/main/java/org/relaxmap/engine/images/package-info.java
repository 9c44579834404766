/** Brings images that were reconstructed elsewhere onto one grid, and measures their noise. */
@NullMarked
package org.relaxmap.engine.images;

import org.jspecify.annotations.NullMarked;
