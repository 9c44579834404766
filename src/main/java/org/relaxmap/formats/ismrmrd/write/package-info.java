/** Writes ISMRMRD HDF5 files, with just as much of HDF5 as they need. */
@NullMarked
package org.relaxmap.formats.ismrmrd.write;

import org.jspecify.annotations.NullMarked;
