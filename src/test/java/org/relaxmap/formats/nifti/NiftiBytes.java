package org.relaxmap.formats.nifti;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.zip.GZIPOutputStream;

/** Builds files field by field, in the order of nifti1.h and nifti2.h, with none of the reader's offsets. */
final class NiftiBytes {
    int version = 1;
    ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    long[] dim = {3, 2, 1, 1, 0, 0, 0, 0};
    int datatype = 2;
    double[] pixdim = {1, 2, 3, 4, 0, 0, 0, 0};
    int extensionBytes;
    double slope;
    double intercept;
    int units;
    int qformCode;
    int sformCode = 1;
    double[] qform = {0, 0, 0, 7, 8, 9};
    double[] sform = {2, 0, 0, 10, 0, 3, 0, 20, 0, 0, 4, 30};
    byte[] data = {5, 6};

    byte[] plain() {
        int offset = (version == 1 ? 352 : 544) + extensionBytes;
        ByteBuffer out = ByteBuffer.allocate(offset + data.length).order(order);
        if (version == 1) {
            out.putInt(348).put(new byte[36]);
            Arrays.stream(dim).forEach(size -> out.putShort((short) size));
            out.put(new byte[14]).putShort((short) datatype).putInt(0);
            reals(out, pixdim);
            reals(out, offset, slope, intercept);
            out.put(new byte[3]).put((byte) units).put(new byte[24 + 80 + 24]);
            out.putShort((short) qformCode).putShort((short) sformCode);
            reals(out, qform);
            reals(out, sform);
            out.put(new byte[16]).put("n+1".getBytes(US_ASCII));
        } else {
            out.putInt(540)
                    .put("n+2\0\r\n\032\n".getBytes(US_ASCII))
                    .putShort((short) datatype)
                    .putShort((short) 0);
            Arrays.stream(dim).forEach(out::putLong);
            reals(out, 0, 0, 0);
            reals(out, pixdim);
            out.putLong(offset);
            reals(out, slope, intercept);
            out.put(new byte[48 + 80 + 24]).putInt(qformCode).putInt(sformCode);
            reals(out, qform);
            reals(out, sform);
            out.putInt(0).putInt(units);
        }
        return out.put(offset, data).array();
    }

    byte[] gzipped() throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(bytes)) {
            out.write(plain());
        }
        return bytes.toByteArray();
    }

    private void reals(ByteBuffer out, double... values) {
        for (double value : values) {
            if (version == 1) {
                out.putFloat((float) value);
            } else {
                out.putDouble(value);
            }
        }
    }
}
