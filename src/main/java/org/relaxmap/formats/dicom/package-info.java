/** Writes maps as DICOM: classic MR Image series and Parametric Map objects. */
@NullMarked
package org.relaxmap.formats.dicom;

import org.jspecify.annotations.NullMarked;
