/** Whitening, coil compression and ESPIRiT. Internal to the engine: not for other programs. */
@NullMarked
package org.relaxmap.engine.coils;

import org.jspecify.annotations.NullMarked;
