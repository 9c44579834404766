/** The commands. */
@NullMarked
package org.relaxmap.cli;

import org.jspecify.annotations.NullMarked;
