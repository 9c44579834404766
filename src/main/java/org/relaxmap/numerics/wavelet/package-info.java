/** The 3-D Daubechies transform. */
@NullMarked
package org.relaxmap.numerics.wavelet;

import org.jspecify.annotations.NullMarked;
