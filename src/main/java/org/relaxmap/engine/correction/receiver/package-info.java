/** Gains and coils that differ between runs. */
@NullMarked
package org.relaxmap.engine.correction.receiver;

import org.jspecify.annotations.NullMarked;
