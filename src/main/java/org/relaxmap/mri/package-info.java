/** The vocabulary: protocol, geometry, k-space, sampling, the signal model and its fit, B1. */
@NullMarked
package org.relaxmap.mri;

import org.jspecify.annotations.NullMarked;
