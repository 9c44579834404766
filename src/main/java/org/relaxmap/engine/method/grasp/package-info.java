/** The method grasp. */
@NullMarked
package org.relaxmap.engine.method.grasp;

import org.jspecify.annotations.NullMarked;
