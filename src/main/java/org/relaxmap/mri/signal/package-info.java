/** The signal model, and its fit to each voxel. */
@NullMarked
package org.relaxmap.mri.signal;

import org.jspecify.annotations.NullMarked;
