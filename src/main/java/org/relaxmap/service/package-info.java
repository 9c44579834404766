/** The HTTP service and its workers, by feature. */
@NullMarked
package org.relaxmap.service;

import org.jspecify.annotations.NullMarked;
