/** From images to maps: the mask and the fit. */
@NullMarked
package org.relaxmap.engine.maps;

import org.jspecify.annotations.NullMarked;
