package org.relaxmap.service.platform;

import java.io.IOException;

/** The object store has answered, and will give the same refusal until an operator changes its keys or its rules. */
public final class StorageRefusedException extends IOException {
    public StorageRefusedException(String message, Throwable cause) {
        super(message, cause);
    }
}
