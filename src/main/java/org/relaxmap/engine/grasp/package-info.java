/** The method grasp. Internal to the engine: not for other programs. */
@NullMarked
package org.relaxmap.engine.grasp;

import org.jspecify.annotations.NullMarked;
