package org.relaxmap.mri;

/**
 * The user's files or options cannot be used. The message is shown to them as it is: it names the cause and the remedy,
 * and holds no patient details.
 */
public class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
