package org.relaxmap.service.platform;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The store cannot be reached, or will not serve us just now. The same call may succeed later. */
public final class StorageOutageException extends IOException {
    public StorageOutageException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
