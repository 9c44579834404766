/** A head phantom, simulated scans of it, and the scoring of maps. */
@NullMarked
package org.relaxmap.simulation;

import org.jspecify.annotations.NullMarked;
