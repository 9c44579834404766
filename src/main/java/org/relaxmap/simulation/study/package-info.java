/** Undersamples a full scan in many ways, reconstructs each with many methods, and reports the errors. */
@NullMarked
package org.relaxmap.simulation.study;

import org.jspecify.annotations.NullMarked;
