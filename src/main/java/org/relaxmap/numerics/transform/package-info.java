/** Fourier transforms, the encoding of a plane, rigid warps and blurs. */
@NullMarked
package org.relaxmap.numerics.transform;

import org.jspecify.annotations.NullMarked;
