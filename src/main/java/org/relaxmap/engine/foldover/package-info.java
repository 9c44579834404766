/** Anatomy that folds in from beyond the field of view. */
@NullMarked
package org.relaxmap.engine.foldover;

import org.jspecify.annotations.NullMarked;
