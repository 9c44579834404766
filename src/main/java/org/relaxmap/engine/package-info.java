/** Scan in, maps out. Reports to an observer and knows no files. */
@NullMarked
package org.relaxmap.engine;

import org.jspecify.annotations.NullMarked;
