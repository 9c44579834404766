package org.relaxmap.formats.nifti;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/** The numeric voxel types. */
enum DataType {
    UINT8(2, 1),
    INT16(4, 2),
    INT32(8, 4),
    FLOAT32(16, 4),
    COMPLEX64(32, 8),
    FLOAT64(64, 8),
    INT8(256, 1),
    UINT16(512, 2),
    UINT32(768, 4),
    INT64(1024, 8),
    UINT64(1280, 8),
    COMPLEX128(1792, 16);

    private final int code;
    private final int bytes;

    DataType(int code, int bytes) {
        this.code = code;
        this.bytes = bytes;
    }

    static Optional<DataType> withCode(int code) {
        return Arrays.stream(values()).filter(type -> type.code == code).findFirst();
    }

    short code() {
        return (short) code;
    }

    int bytes() {
        return bytes;
    }

    /** The value that starts at byte {@code at}; of a complex one, its magnitude. */
    double read(ByteBuffer data, int at) {
        return switch (this) {
            case UINT8 -> Byte.toUnsignedInt(data.get(at));
            case INT8 -> data.get(at);
            case UINT16 -> Short.toUnsignedInt(data.getShort(at));
            case INT16 -> data.getShort(at);
            case UINT32 -> (double) Integer.toUnsignedLong(data.getInt(at));
            case INT32 -> data.getInt(at);
            case UINT64 -> (double) data.getLong(at) + (data.getLong(at) < 0 ? 0x1p64 : 0);
            case INT64 -> (double) data.getLong(at);
            case FLOAT32 -> data.getFloat(at);
            case FLOAT64 -> data.getDouble(at);
            case COMPLEX64 -> Math.hypot(data.getFloat(at), data.getFloat(at + Float.BYTES));
            case COMPLEX128 -> Math.hypot(data.getDouble(at), data.getDouble(at + Double.BYTES));
        };
    }
}
