/** Which flip angle, repetition time and echo time each record has. */
@NullMarked
package org.relaxmap.formats.raw.protocol;

import org.jspecify.annotations.NullMarked;
