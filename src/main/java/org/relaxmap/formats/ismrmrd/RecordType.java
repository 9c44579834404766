package org.relaxmap.formats.ismrmrd;

import io.jhdf.object.datatype.ArrayDataType;
import io.jhdf.object.datatype.CompoundDataType;
import io.jhdf.object.datatype.CompoundDataType.CompoundDataMember;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.VariableLength;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.relaxmap.formats.ismrmrd.hdf5.HeapCollection.Pointer;
import org.relaxmap.mri.BadInputException;

/** The layout of one file's records. Members are found by name, because writers pad, order and widen them differently. */
final class RecordType {
    private static final int MAX_RECORD_BYTES = 2048;
    private static final Set<AcquisitionField> UNUSED = EnumSet.of(
            AcquisitionField.VERSION,
            AcquisitionField.MEASUREMENT_UID,
            AcquisitionField.SCAN_COUNTER,
            AcquisitionField.PHYSIOLOGY_TIME_STAMP,
            AcquisitionField.AVAILABLE_CHANNELS,
            AcquisitionField.CHANNEL_MASK,
            AcquisitionField.USER_INT,
            AcquisitionField.USER_FLOAT);

    private final int recordBytes;
    private final List<Copy> copies = new ArrayList<>();
    private final RecordMember samples;
    private final Optional<RecordMember> trajectory;
    private final ByteBuffer packed =
            ByteBuffer.allocate(AcquisitionField.HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);

    /** A member with its offset from the start of the record. */
    private record RecordMember(long offset, DataType type) {
        Optional<RecordMember> find(String name) {
            List<CompoundDataMember> members = type instanceof CompoundDataType c ? c.getMembers() : List.of();
            return members.stream()
                    .filter(member -> member.getName().equals(name))
                    .findFirst()
                    .map(member -> new RecordMember(offset + member.getOffset(), member.getDataType()));
        }

        RecordMember get(String name) {
            return find(name).orElseThrow(() -> unreadable(name));
        }
    }

    /** One number's way from the record to the packed header. */
    private record Copy(int from, int bytes, boolean real, ByteOrder order, int to, AcquisitionField field) {}

    RecordType(CompoundDataType type) {
        recordBytes = type.getSize();
        var record = new RecordMember(0, type);
        RecordMember head = record.get("head");
        if (recordBytes > MAX_RECORD_BYTES) {
            throw unreadable("data");
        }
        for (AcquisitionField field : AcquisitionField.values()) {
            if (field == AcquisitionField.ACQUISITION_TIME_STAMP) {
                // The order of the records stands in for a stamp that is missing or of a strange type.
                head.find(field.memberName())
                        .filter(stamp -> stamp.type instanceof FixedPoint)
                        .ifPresent(stamp -> plan(field, stamp));
            } else if (!UNUSED.contains(field)) {
                plan(field, (field.isCounter() ? head.get("idx") : head).get(field.memberName()));
            }
        }
        samples = record.find("data").filter(this::isFloatList).orElseThrow(() -> unreadable("data"));
        trajectory = record.find("traj").filter(this::isFloatList);
    }

    private void plan(AcquisitionField field, RecordMember member) {
        DataType number = member.type instanceof ArrayDataType array ? array.getBaseType() : member.type;
        int bytes = number.getSize();
        boolean real = number instanceof FloatingPoint;
        boolean known = real
                ? field.type() == AcquisitionField.NumberType.F32 && (bytes == 4 || bytes == 8)
                : number instanceof FixedPoint && (bytes == 1 || bytes == 2 || bytes == 4 || bytes == 8);
        if (!known || member.type.getSize() != bytes * field.count() || !isInside(member)) {
            throw unreadable(field.memberName());
        }
        ByteOrder order = ((OrderedDataType) number).getByteOrder();
        for (int i = 0; i < field.count(); i++) {
            int to = field.offset() + i * field.type().bytes();
            copies.add(new Copy((int) member.offset + i * bytes, bytes, real, order, to, field));
        }
    }

    private boolean isInside(RecordMember member) {
        return member.offset >= 0 && member.offset + member.type.getSize() <= recordBytes;
    }

    private boolean isFloatList(RecordMember member) {
        return member.type instanceof VariableLength list
                && list.getSize() == Pointer.BYTES
                && isInside(member)
                && list.getParent() instanceof FloatingPoint element
                && element.getSize() == Float.BYTES
                && ByteOrder.LITTLE_ENDIAN.equals(element.getByteOrder());
    }

    private static BadInputException unreadable(String member) {
        return new BadInputException("The records are not ISMRMRD acquisitions: their member \"" + member + "\" is "
                + "missing or not of the specification's type. Write the file with an ISMRMRD library.");
    }

    /** The record's header as a stream would carry it, valid until the next call. */
    ByteBuffer packedHeader(ByteBuffer record) {
        for (Copy copy : copies) {
            record.order(copy.order);
            long bits = switch (copy.bytes) {
                case 1 -> Byte.toUnsignedLong(record.get(copy.from));
                case 2 -> record.getChar(copy.from);
                case 4 -> record.getInt(copy.from);
                default -> record.getLong(copy.from);
            };
            switch (copy.field.type()) {
                case F32 -> packed.putFloat(copy.to, copy.real ? toFloat(bits, copy.bytes) : (float) bits);
                case U64 -> packed.putLong(copy.to, bits);
                case U32 -> packed.putInt(copy.to, (int) bits);
                default -> {
                    if (bits != (char) bits) {
                        throw unreadable(copy.field.memberName());
                    }
                    packed.putChar(copy.to, (char) bits);
                }
            }
        }
        record.order(ByteOrder.LITTLE_ENDIAN);
        return packed;
    }

    private static float toFloat(long bits, int bytes) {
        return bytes == Float.BYTES ? Float.intBitsToFloat((int) bits) : (float) Double.longBitsToDouble(bits);
    }

    Pointer samples(ByteBuffer record) {
        return Pointer.at(record, (int) samples.offset);
    }

    Optional<Pointer> trajectory(ByteBuffer record) {
        return trajectory.map(member -> Pointer.at(record, (int) member.offset));
    }
}
