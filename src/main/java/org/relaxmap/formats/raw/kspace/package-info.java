/** Where each record's samples lie in k-space, in the scanner and in time, and the coils' noise. */
@NullMarked
package org.relaxmap.formats.raw.kspace;

import org.jspecify.annotations.NullMarked;
