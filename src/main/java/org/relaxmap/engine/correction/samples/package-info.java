/** Faults that show in the raw samples. */
@NullMarked
package org.relaxmap.engine.correction.samples;

import org.jspecify.annotations.NullMarked;
