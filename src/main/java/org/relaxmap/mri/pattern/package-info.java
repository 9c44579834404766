/** Undersampling patterns in the ky-kz plane, and their use on a fully sampled scan. */
@NullMarked
package org.relaxmap.mri.pattern;

import org.jspecify.annotations.NullMarked;
