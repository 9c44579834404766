/** Which records of a measurement make images, and what their counters hold. */
@NullMarked
package org.relaxmap.formats.raw.series;

import org.jspecify.annotations.NullMarked;
