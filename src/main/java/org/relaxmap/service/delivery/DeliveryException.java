package org.relaxmap.service.delivery;

import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import javax.net.ssl.SSLException;

/**
 * One attempt at a delivery failed. The message is logged and shown on the job, so it quotes neither the receiver's
 * address nor its answer, which may name a patient.
 */
final class DeliveryException extends Exception {
    private final boolean temporary;

    private DeliveryException(String message, boolean temporary) {
        super(message);
        this.temporary = temporary;
    }

    static DeliveryException temporary(String message) {
        return new DeliveryException(message, true);
    }

    static DeliveryException permanent(String message) {
        return new DeliveryException(message, false);
    }

    static DeliveryException timedOut(Duration timeout) {
        return temporary("The receiver did not answer within " + timeout.toMillis() / 1000.0 + " s.");
    }

    static DeliveryException network(Throwable failure) {
        String message = "The connection to the receiver broke, or its answer could not be read.";
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            message = switch (cause) {
                case UnknownHostException _, UnresolvedAddressException _ -> "The receiver's host name is not known.";
                case ConnectException _, NoRouteToHostException _ -> "The receiver could not be reached.";
                case SSLException _ -> "TLS failed. Check that this service trusts the receiver's certificate.";
                default -> message;
            };
        }
        return temporary(message);
    }

    /** Whether the same attempt may succeed later, with nobody changing anything. */
    boolean isTemporary() {
        return temporary;
    }
}
