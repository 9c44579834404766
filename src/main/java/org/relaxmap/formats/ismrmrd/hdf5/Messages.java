package org.relaxmap.formats.ismrmrd.hdf5;

import io.jhdf.ObjectHeader;
import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.object.message.Message;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;

/**
 * The messages of an object's header. HDF5 1.12 and 2.0, asked for their latest format, give types and layouts version
 * numbers that jHDF refuses, although what raw data uses of them is encoded as before. Those numbers are lowered here.
 */
record Messages(List<Message> all) {
    private static final int SIGNATURE_BYTES = 4;
    private static final int CHECKSUM_BYTES = 4;
    private static final int DATATYPE = 3;
    private static final int LAYOUT = 8;
    private static final int ATTRIBUTE = 12;
    private static final int CONTINUATION = 16;

    static Messages read(BoundedStorage storage, long address) {
        ByteBuffer start = storage.map(address, 6);
        if (start.get(0) != 'O') {
            return new Messages(ObjectHeader.readObjectHeader(storage, address).getMessages());
        }
        // The flags of a version 2 header give the width of its size, and say which optional fields are there.
        int flags = start.get(5);
        int sizeAt = 6 + ((flags & 0x20) == 0 ? 0 : 16) + ((flags & 0x10) == 0 ? 0 : 4);
        int sizeBytes = 1 << (flags & 3);
        long size = Utils.readBytesAsUnsignedLong(storage.map(address + sizeAt, sizeBytes), sizeBytes);
        var blocks = new ArrayDeque<>(List.of(block(storage, address, sizeAt + sizeBytes + size + CHECKSUM_BYTES)
                .position(sizeAt + sizeBytes)));
        boolean ordered = (flags & 4) != 0;
        int prefixBytes = ordered ? 6 : 4;
        List<Message> messages = new ArrayList<>();
        while (!blocks.isEmpty()) {
            ByteBuffer block = blocks.remove();
            for (int at = block.position(), bytes; at + prefixBytes <= block.limit(); at += bytes) {
                bytes = prefixBytes + block.getChar(at + 1);
                ByteBuffer message = block.slice(at, bytes).order(ByteOrder.LITTLE_ENDIAN);
                ByteBuffer body =
                        message.duplicate().order(ByteOrder.LITTLE_ENDIAN).position(prefixBytes);
                int type = message.get(0);
                if (type == CONTINUATION) {
                    blocks.add(block(storage, body.getLong(), body.getLong()).position(SIGNATURE_BYTES));
                } else if (type != ATTRIBUTE) {
                    lowerVersion(type, body);
                    messages.add(Message.readObjectHeaderV2Message(message, storage, ordered));
                }
            }
        }
        return new Messages(messages);
    }

    private static ByteBuffer block(BoundedStorage storage, long address, long bytes) {
        ByteBuffer block = storage.map(address, bytes);
        ChecksumUtils.validateChecksum(block);
        return block.clear().limit((int) bytes - CHECKSUM_BYTES);
    }

    private static void lowerVersion(int type, ByteBuffer body) {
        if (type == LAYOUT && body.get(body.position()) == 5) {
            body.put((byte) 4);
        } else if (type == DATATYPE && body.get(body.position()) >> 4 > 3) {
            lowerType(body);
        }
    }

    /** Passes over one type and those inside it. Its first byte holds the version, then the class. */
    private static void lowerType(ByteBuffer type) {
        int first = type.get(type.position());
        type.put(first >> 4 == 4 || first >> 4 == 5 ? (byte) (0x30 | (first & 15)) : (byte) first);
        int members = type.getChar();
        skip(type, 1);
        int size = type.getInt();
        switch (first & 15) {
            case 0 -> skip(type, 4); // An integer.
            case 1 -> skip(type, 12); // A float.
            case 6 -> {
                for (int member = 0; member < members; member++) {
                    Utils.readUntilNull(type);
                    skip(type, Math.ceilDiv(Integer.SIZE - Integer.numberOfLeadingZeros(size), Byte.SIZE));
                    lowerType(type);
                }
            }
            case 9 -> lowerType(type); // A list of variable length.
            case 10 -> lowerType(skip(type, Integer.BYTES * type.get())); // An array, after its sizes.
            default -> {}
        }
    }

    private static ByteBuffer skip(ByteBuffer buffer, int bytes) {
        return buffer.position(buffer.position() + bytes);
    }

    <T extends Message> List<T> of(Class<T> kind) {
        return all.stream().filter(kind::isInstance).map(kind::cast).toList();
    }
}
