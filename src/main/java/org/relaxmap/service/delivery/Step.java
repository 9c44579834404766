package org.relaxmap.service.delivery;

import org.relaxmap.service.web.JsonNamed;

/** The steps of an attempt at a delivery, in order. Which one failed tells the user whom to ask. */
enum Step implements JsonNamed {
    /** All that comes before the network: the configuration, and making what is sent. */
    PREPARATION,
    /** Looking up the receiver's host name. */
    NAME,
    CONNECTION,
    TLS,
    /** DICOM's agreement on who calls whom, and with what objects. */
    ASSOCIATION,
    /** The receiver's answer to what was sent. */
    STATUS;

    String failed() {
        return "The " + (this == TLS ? name() : id()) + " step failed.";
    }
}
