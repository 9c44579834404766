/** Makes a scan of magnitude images in NIfTI files, from what their BIDS sidecars and the options state. */
@NullMarked
package org.relaxmap.formats.images;

import org.jspecify.annotations.NullMarked;
