/** What is made of the fitted maps: a brain's mask, fields and tissues. */
@NullMarked
package org.relaxmap.engine.tissue;

import org.jspecify.annotations.NullMarked;
