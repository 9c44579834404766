/** Supplies the records of ISMRMRD raw data, in HDF5 or as a version 1 stream, as scanners and converters write it. */
@NullMarked
package org.relaxmap.formats.ismrmrd;

import org.jspecify.annotations.NullMarked;
