/** What the methods share. Internal to the engine: not for other programs. */
@NullMarked
package org.relaxmap.engine.solver;

import org.jspecify.annotations.NullMarked;
