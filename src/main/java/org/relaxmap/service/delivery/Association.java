package org.relaxmap.service.delivery;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.relaxmap.formats.dicom.Instance;
import org.relaxmap.formats.dicom.TransferSyntax;
import org.relaxmap.service.delivery.PduLink.Pdu;

/** The calling side of a DICOM association for one SOP class. */
final class Association {
    // Types of protocol data unit.
    private static final int REQUEST = 1;
    private static final int ACCEPT = 2;
    private static final int REJECT = 3;
    private static final int DATA = 4;
    private static final int RELEASE = 5;
    private static final int ABORT = 7;

    // Types of item in a request and its answer.
    private static final int APPLICATION_CONTEXT = 0x10;
    private static final int PROPOSED_CONTEXT = 0x20;
    private static final int ANSWERED_CONTEXT = 0x21;
    private static final int ABSTRACT_SYNTAX = 0x30;
    private static final int TRANSFER_SYNTAX = 0x40;
    private static final int USER_INFORMATION = 0x50;
    private static final int MAXIMUM_LENGTH = 0x51;
    private static final int IMPLEMENTATION_CLASS = 0x52;

    private static final int FIXED_FIELDS_BYTES = 68;
    private static final int FRAGMENT_HEADER_BYTES = 6;
    private static final int MAX_FRAGMENT_BYTES = 128 * 1024;
    private static final byte CONTEXT_ID = 1;
    private static final int COMMAND_BIT = 1;
    private static final int LAST_BIT = 2;

    private final PduLink link;
    private final TransferSyntax syntax;
    private final int fragmentBytes;

    Association(PduLink link, String calledAeTitle, String callingAeTitle, String sopClassUid)
            throws IOException, DeliveryException {
        this.link = link;
        link.send(REQUEST, request(calledAeTitle, callingAeTitle, sopClassUid));
        ByteBuffer answer = receive(ACCEPT);
        PduLink.take(answer, FIXED_FIELDS_BYTES);
        syntax = acceptedSyntax(items(answer, ANSWERED_CONTEXT));
        fragmentBytes = fragmentBytes(items(answer, USER_INFORMATION));
    }

    TransferSyntax syntax() {
        return syntax;
    }

    /** A stream for a command or its data set. Closing it marks the message as complete. */
    OutputStream message(boolean command) {
        return new Fragments(command ? COMMAND_BIT : 0);
    }

    byte[] receiveCommand() throws IOException, DeliveryException {
        var command = new ByteArrayOutputStream();
        while (command.size() <= PduLink.MAX_RECEIVED_BYTES) {
            for (ByteBuffer data = receive(DATA); data.hasRemaining(); ) {
                ByteBuffer fragment = PduLink.take(data, data.getInt());
                int flags = fragment.getShort();
                command.writeBytes(remainder(fragment));
                if ((flags & LAST_BIT) != 0) {
                    return command.toByteArray();
                }
            }
        }
        throw new ProtocolException();
    }

    void release() {
        try {
            link.send(RELEASE, new byte[4]);
            link.receive();
        } catch (IOException ignored) {
            // Every instance has had its answer, and some archives just hang up.
        }
    }

    private ByteBuffer receive(int type) throws IOException, DeliveryException {
        Pdu pdu = link.receive();
        if (pdu.type() == type) {
            return pdu.body();
        }
        switch (pdu.type()) {
            case REJECT -> throw rejection(pdu.body());
            case ABORT -> throw DeliveryException.temporary(Step.ASSOCIATION, "The archive aborted the association.");
            default -> throw new ProtocolException();
        }
    }

    private static DeliveryException rejection(ByteBuffer body) {
        boolean temporary = body.get(1) == 2;
        // The source and the reason, of DICOM PS3.8, table 9-21.
        String reason = switch (body.getShort(2)) {
            case 0x0103 -> "it does not know our calling AE title. Ask its administrator to add that";
            case 0x0107 -> "the called AE title is not its own. Correct that in the destination's URL";
            case 0x0102, 0x0202 ->
                "it does not speak the standard version of DICOM's protocol. Check the configured port";
            case 0x0301, 0x0302 -> "it is busy";
            default ->
                "it gave no reason. Ask its administrator whether it knows this service's AE title and address,"
                        + " and lets it store images";
        };
        String message = "The archive rejected the association: " + reason + ".";
        return new DeliveryException(Step.ASSOCIATION, message, temporary);
    }

    private static byte[] request(String calledAeTitle, String callingAeTitle, String sopClassUid) {
        var context = new ByteArrayOutputStream();
        context.writeBytes(new byte[] {CONTEXT_ID, 0, 0, 0});
        context.writeBytes(item(ABSTRACT_SYNTAX, sopClassUid));
        for (TransferSyntax syntax : TransferSyntax.values()) {
            context.writeBytes(item(TRANSFER_SYNTAX, syntax.uid()));
        }
        var user = new ByteArrayOutputStream();
        user.writeBytes(item(
                MAXIMUM_LENGTH,
                ByteBuffer.allocate(4).putInt(PduLink.MAX_RECEIVED_BYTES).array()));
        user.writeBytes(item(IMPLEMENTATION_CLASS, Instance.IMPLEMENTATION_CLASS_UID));
        var request = new ByteArrayOutputStream();
        request.writeBytes(ByteBuffer.allocate(FIXED_FIELDS_BYTES)
                .putShort((short) 1)
                .putShort((short) 0)
                .put("%-16s%-16s".formatted(calledAeTitle, callingAeTitle).getBytes(US_ASCII))
                .array());
        request.writeBytes(item(APPLICATION_CONTEXT, "1.2.840.10008.3.1.1.1"));
        request.writeBytes(item(PROPOSED_CONTEXT, context.toByteArray()));
        request.writeBytes(item(USER_INFORMATION, user.toByteArray()));
        return request.toByteArray();
    }

    private static TransferSyntax acceptedSyntax(List<ByteBuffer> contexts) throws DeliveryException {
        for (ByteBuffer context : contexts) {
            boolean accepted = PduLink.take(context, 4).get(2) == 0;
            for (ByteBuffer item : items(context, TRANSFER_SYNTAX)) {
                String uid = new String(remainder(item), US_ASCII).trim();
                for (TransferSyntax syntax : TransferSyntax.values()) {
                    if (accepted && syntax.uid().equals(uid)) {
                        return syntax;
                    }
                }
            }
        }
        throw DeliveryException.permanent(
                Step.ASSOCIATION,
                "The archive does not take this kind of object. "
                        + "If the job asked for Parametric Maps, run it with the classic format.");
    }

    private static int fragmentBytes(List<ByteBuffer> userInformation) throws ProtocolException {
        long limit = userInformation.stream()
                .flatMap(user -> items(user, MAXIMUM_LENGTH).stream())
                .mapToLong(item -> Integer.toUnsignedLong(item.getInt()))
                .filter(length -> length != 0)
                .reduce(MAX_FRAGMENT_BYTES, Math::min);
        if (limit < 2 * FRAGMENT_HEADER_BYTES) {
            throw new ProtocolException();
        }
        return (int) (limit - FRAGMENT_HEADER_BYTES) / 2 * 2;
    }

    private static byte[] item(int type, String uid) {
        return item(type, uid.getBytes(US_ASCII));
    }

    private static byte[] item(int type, byte[] value) {
        return ByteBuffer.allocate(4 + value.length)
                .putShort((short) (type << 8))
                .putShort((short) value.length)
                .put(value)
                .array();
    }

    private static List<ByteBuffer> items(ByteBuffer all, int type) {
        List<ByteBuffer> found = new ArrayList<>();
        for (ByteBuffer rest = all.slice(); rest.hasRemaining(); ) {
            boolean wanted = rest.getShort() >> 8 == type;
            ByteBuffer value = PduLink.take(rest, Short.toUnsignedInt(rest.getShort()));
            if (wanted) {
                found.add(value);
            }
        }
        return found;
    }

    private static byte[] remainder(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return bytes;
    }

    /** Cuts a message into pieces of the size that the archive takes. */
    private final class Fragments extends OutputStream {
        private final ByteBuffer pending = ByteBuffer.allocate(fragmentBytes);
        private final int flags;

        Fragments(int flags) {
            this.flags = flags;
        }

        @Override
        public void write(int value) throws IOException {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            for (int done = 0; done < length; ) {
                if (!pending.hasRemaining()) {
                    send(flags);
                }
                int count = Math.min(length - done, pending.remaining());
                pending.put(bytes, offset + done, count);
                done += count;
            }
        }

        @Override
        public void close() throws IOException {
            send(flags | LAST_BIT);
        }

        private void send(int control) throws IOException {
            link.send(
                    DATA,
                    ByteBuffer.allocate(FRAGMENT_HEADER_BYTES + pending.position())
                            .putInt(2 + pending.position())
                            .put(CONTEXT_ID)
                            .put((byte) control)
                            .put(pending.flip())
                            .array());
            pending.clear();
        }
    }
}
