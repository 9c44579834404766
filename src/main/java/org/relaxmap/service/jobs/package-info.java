/** Jobs: their submission, their life in the database, and the routes that show them. */
@NullMarked
package org.relaxmap.service.jobs;

import org.jspecify.annotations.NullMarked;
