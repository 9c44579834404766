/** The inner loops, with their scalar twins, and the operands that they take. */
@NullMarked
package org.relaxmap.numerics.kernel;

import org.jspecify.annotations.NullMarked;
