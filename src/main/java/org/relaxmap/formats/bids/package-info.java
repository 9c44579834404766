/** Lays maps out as a BIDS derivative dataset. */
@NullMarked
package org.relaxmap.formats.bids;

import org.jspecify.annotations.NullMarked;
