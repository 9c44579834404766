/** Pulseq 1.4 sequences: writes our scan as one, and reads the one that a raw file was played from. */
@NullMarked
package org.relaxmap.formats.pulseq;

import org.jspecify.annotations.NullMarked;
