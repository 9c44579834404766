/** The encoding operator of a slab, and the images it acts on. Internal to the engine: not for other programs. */
@NullMarked
package org.relaxmap.engine.encoding;

import org.jspecify.annotations.NullMarked;
