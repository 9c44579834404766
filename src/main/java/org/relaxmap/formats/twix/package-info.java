/** Reads Siemens raw data (twix, {@code .dat}) of the software lines VB, VD, VE and XA. */
@NullMarked
package org.relaxmap.formats.twix;

import org.jspecify.annotations.NullMarked;
