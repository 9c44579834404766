/** What the methods share. */
@NullMarked
package org.relaxmap.engine.solver;

import org.jspecify.annotations.NullMarked;
