/** Claims jobs from the queue and runs them. */
@NullMarked
package org.relaxmap.service.worker;

import org.jspecify.annotations.NullMarked;
