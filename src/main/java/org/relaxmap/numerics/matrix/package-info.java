/** Many small matrix problems at once: eigenvectors, low-rank filters and mixtures of channels. */
@NullMarked
package org.relaxmap.numerics.matrix;

import org.jspecify.annotations.NullMarked;
