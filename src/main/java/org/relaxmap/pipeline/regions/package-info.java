/** The maps' values in the regions of a user's label image. */
@NullMarked
package org.relaxmap.pipeline.regions;

import org.jspecify.annotations.NullMarked;
