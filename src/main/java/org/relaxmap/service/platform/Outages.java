package org.relaxmap.service.platform;

import java.nio.file.AccessDeniedException;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.transaction.CannotCreateTransactionException;

/** Tells a database or object store that is away, and may come back, from a call that is wrong. */
public final class Outages {
    private Outages() {}

    public static boolean isStorageOutage(Throwable failure) {
        return ExceptionUtils.stream(failure).anyMatch(StorageOutageException.class::isInstance);
    }

    /** Whether the bucket or a folder has refused something that it will refuse again. */
    public static boolean isStorageRefusal(Throwable failure) {
        return ExceptionUtils.stream(failure)
                .anyMatch(cause -> cause instanceof StorageRefusedException || cause instanceof AccessDeniedException);
    }

    public static boolean isDatabaseOutage(Throwable failure) {
        // By SQLSTATE: a broken connection, exhausted resources, a shutdown, a standby, a transaction timed out.
        return ExceptionUtils.stream(failure)
                .anyMatch(cause -> cause instanceof SQLTransientConnectionException
                        || cause instanceof CannotCreateTransactionException
                        || cause instanceof DataAccessResourceFailureException
                        || (cause instanceof SQLException e
                                && (String.valueOf(e.getSQLState()).matches("08...|53...|57P..|25006|25P03")
                                        || "Connection is closed".equals(e.getMessage()))));
    }
}
