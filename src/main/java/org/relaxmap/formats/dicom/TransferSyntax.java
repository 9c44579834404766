package org.relaxmap.formats.dicom;

/** The encodings that we write, the preferred one first. Every archive must take the implicit one. */
public enum TransferSyntax {
    EXPLICIT_LITTLE_ENDIAN("1.2.840.10008.1.2.1"),
    IMPLICIT_LITTLE_ENDIAN("1.2.840.10008.1.2");

    private final String uid;

    TransferSyntax(String uid) {
        this.uid = uid;
    }

    public String uid() {
        return uid;
    }
}
