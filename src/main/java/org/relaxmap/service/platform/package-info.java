/** What every feature stands on: the database, background tasks, scratch space and the process's roles. */
@NullMarked
package org.relaxmap.service.platform;

import org.jspecify.annotations.NullMarked;
