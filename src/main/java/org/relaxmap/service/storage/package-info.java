/** Where the service keeps its files: a folder or an S3 bucket, behind one interface. */
@NullMarked
package org.relaxmap.service.storage;

import org.jspecify.annotations.NullMarked;
