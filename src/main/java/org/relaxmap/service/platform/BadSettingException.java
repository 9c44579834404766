package org.relaxmap.service.platform;

/** The service cannot start as it is set up. The message tells the operator what to change. */
public final class BadSettingException extends RuntimeException {
    public BadSettingException(String message) {
        super(message);
    }

    public BadSettingException(String message, Throwable cause) {
        super(message, cause);
    }

    /** Refuses the value of an environment variable unless it is above zero. */
    public static void requirePositive(long value, String variable) {
        if (value <= 0) {
            throw new BadSettingException(variable + " must be above 0.");
        }
    }
}
