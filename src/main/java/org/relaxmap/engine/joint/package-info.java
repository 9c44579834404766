/** The method joint. Internal to the engine: not for other programs. */
@NullMarked
package org.relaxmap.engine.joint;

import org.jspecify.annotations.NullMarked;
