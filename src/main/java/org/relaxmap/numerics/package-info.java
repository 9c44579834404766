/** Transforms, wavelets, small eigenproblems and parallel loops. The only user of the Vector API. */
@NullMarked
package org.relaxmap.numerics;

import org.jspecify.annotations.NullMarked;
