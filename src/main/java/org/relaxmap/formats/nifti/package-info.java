/** NIfTI volumes: versions 1 and 2 in, version 1 out. */
@NullMarked
package org.relaxmap.formats.nifti;

import org.jspecify.annotations.NullMarked;
