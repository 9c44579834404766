/** Arrays, their shapes and parallel loops. Only the packages below this one use the Vector API. */
@NullMarked
package org.relaxmap.numerics;

import org.jspecify.annotations.NullMarked;
