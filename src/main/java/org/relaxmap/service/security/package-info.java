/** Who is calling, how much they may use, and what they did. */
@NullMarked
package org.relaxmap.service.security;

import org.jspecify.annotations.NullMarked;
