/**
 * Resumable uploads by the tus 1.0 protocol. An object store cannot append, so an upload is a run of separate files in
 * storage, which the database puts in order; any API process can therefore take the next request.
 */
@NullMarked
package org.relaxmap.service.uploads;

import org.jspecify.annotations.NullMarked;
