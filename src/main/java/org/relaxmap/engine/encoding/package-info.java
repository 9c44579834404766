/** The encoding operator of a slab, and the images it acts on. */
@NullMarked
package org.relaxmap.engine.encoding;

import org.jspecify.annotations.NullMarked;
