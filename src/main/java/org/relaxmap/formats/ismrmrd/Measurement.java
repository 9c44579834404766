package org.relaxmap.formats.ismrmrd;

import org.jspecify.annotations.Nullable;
import org.relaxmap.formats.ismrmrd.hdf5.RawFile;

/**
 * One XML header with its records: an HDF5 group or a stream.
 *
 * @param name what messages call it
 * @param group its path in an HDF5 file, without the leading slash
 */
record Measurement(String name, @Nullable String group, RawFile file, Header header, RecordTable records) {}
