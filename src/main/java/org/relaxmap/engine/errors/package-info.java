/** Each voxel's expected error: the images' noise and what a prior has smoothed away, carried through the fit. */
@NullMarked
package org.relaxmap.engine.errors;

import org.jspecify.annotations.NullMarked;
