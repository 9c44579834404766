/** Exports over HTTP, pushes to DICOM archives, and webhooks. It uses {@code jobs}, never the reverse. */
@NullMarked
package org.relaxmap.service.delivery;

import org.jspecify.annotations.NullMarked;
