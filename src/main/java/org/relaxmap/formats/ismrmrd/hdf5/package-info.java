/**
 * The part of HDF5 that raw data needs, safe for files from anyone; internal to the ISMRMRD reader.
 *
 * <p>jHDF parses object headers, groups and types, through a storage that bounds what a file can make it read. Chunk
 * indexes and heaps are walked here, because jHDF holds an object for every chunk, allocates what the file claims,
 * and cannot say where variable-length data lies.
 */
@NullMarked
package org.relaxmap.formats.ismrmrd.hdf5;

import org.jspecify.annotations.NullMarked;
