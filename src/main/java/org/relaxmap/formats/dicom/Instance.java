package org.relaxmap.formats.dicom;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/** One DICOM object. Its pixels are read from the map only as it is written. */
public record Instance(String sopClassUid, String sopInstanceUid, DataSet attributes) {
    /** Names this writer, in files and to archives. */
    public static final String IMPLEMENTATION_CLASS_UID = "2.25.130712035989658699594387823666810266384";

    private static final int PREAMBLE_BYTES = 128;

    public Instance {
        attributes.text(Tag.SOP_CLASS_UID, sopClassUid).text(Tag.SOP_INSTANCE_UID, sopInstanceUid);
    }

    /** The attributes alone, as C-STORE sends them. */
    public void writeDataSet(OutputStream out, TransferSyntax syntax) throws IOException {
        attributes.writeTo(out, syntax);
    }

    /** A DICOM file: preamble, file meta information and attributes. */
    public void writeFile(OutputStream out) throws IOException {
        TransferSyntax syntax = TransferSyntax.EXPLICIT_LITTLE_ENDIAN;
        var meta = new ByteArrayOutputStream();
        new DataSet()
                .bytes(Tag.FILE_META_INFORMATION_VERSION, new byte[] {0, 1})
                .text(Tag.MEDIA_STORAGE_SOP_CLASS_UID, sopClassUid)
                .text(Tag.MEDIA_STORAGE_SOP_INSTANCE_UID, sopInstanceUid)
                .text(Tag.TRANSFER_SYNTAX_UID, syntax.uid())
                .text(Tag.IMPLEMENTATION_CLASS_UID, IMPLEMENTATION_CLASS_UID)
                .writeTo(meta, syntax);
        out.write(new byte[PREAMBLE_BYTES]);
        out.write("DICM".getBytes(StandardCharsets.US_ASCII));
        new DataSet()
                .integer(Tag.FILE_META_INFORMATION_GROUP_LENGTH, meta.size())
                .writeTo(out, syntax);
        meta.writeTo(out);
        attributes.writeTo(out, syntax);
    }
}
