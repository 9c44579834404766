package org.relaxmap.formats.dicom;

/** The value representations that we write. */
enum Vr {
    AT,
    CS,
    DA,
    DS,
    FD,
    IS,
    LO,
    LT,
    OB,
    OF,
    OW,
    PN,
    SH,
    SQ,
    ST,
    TM,
    UI,
    UL,
    US;

    /** Whether the explicit encoding gives the length 32 bits in place of 16. */
    boolean hasLongLength() {
        return this == OB || this == OF || this == OW || this == SQ;
    }

    /** What makes a text of odd length even. */
    byte padding() {
        return (byte) (this == UI ? 0 : ' ');
    }
}
