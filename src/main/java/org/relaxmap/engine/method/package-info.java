/** The reconstruction methods. */
@NullMarked
package org.relaxmap.engine.method;

import org.jspecify.annotations.NullMarked;
