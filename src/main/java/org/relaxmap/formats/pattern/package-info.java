/** An undersampling pattern as a table for a sequence, a picture and a summary. */
@NullMarked
package org.relaxmap.formats.pattern;

import org.jspecify.annotations.NullMarked;
