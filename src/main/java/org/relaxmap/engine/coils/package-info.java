/** Whitening, coil compression and ESPIRiT. */
@NullMarked
package org.relaxmap.engine.coils;

import org.jspecify.annotations.NullMarked;
