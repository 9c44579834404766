package org.relaxmap.formats.raw;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.relaxmap.mri.BadInputException;

/** The headers of a measurement's imaging, calibration and noise records, in about 24 bytes each. */
public final class RecordTable {

    /** So many records without samples, and none with, are a file of metadata. */
    private static final int MAX_EMPTY_RECORDS = 100_000;

    /** The counters that say which line of which image a record holds, whatever the protocol. */
    private static final List<Counter> PLACE = List.of(
            Counter.KSPACE_ENCODING_STEP_1,
            Counter.KSPACE_ENCODING_STEP_2,
            Counter.SLICE,
            Counter.CONTRAST,
            Counter.SET,
            Counter.REPETITION);

    private final Budget budget;
    private final Map<RecordRole, String> flags;
    private final Map<Counter, RecordColumn> counters = new EnumMap<>(Counter.class);
    private final Shared<SampleLayout> layouts = new Shared<>();
    private final Shared<SlabPlacement> placements = new Shared<>();
    private final Map<RecordRole, Integer> leftOut = new EnumMap<>(RecordRole.class);
    private final List<FlaggedRecord> flagged = new ArrayList<>();
    private final RecordColumn stampsHigh = new RecordColumn();
    private final RecordColumn stampsLow = new RecordColumn();
    private long[] offsets = new long[256];
    private int size;
    private int empty;

    /** What is kept of a record that its flags leave out, to tell whether the images then lack its line. */
    public record FlaggedRecord(RecordRole role, char samples, char ky, long place) {}

    /** A 16-bit value for each record. It takes no room after its last value that is not zero. */
    public static final class RecordColumn {
        private char[] values = {};

        public int get(int record) {
            return record < values.length ? values[record] : 0;
        }

        public void set(int record, int value) {
            if (value != 0) {
                if (record >= values.length) {
                    values = Arrays.copyOf(values, grown(record));
                }
                values[record] = (char) value;
            }
        }
    }

    /** A value for each record, of which few are different. */
    private static final class Shared<T> {
        private final List<T> distinct = new ArrayList<>();
        private final Map<T, Integer> numbers = new HashMap<>();
        private final RecordColumn column = new RecordColumn();

        void set(int record, T value) {
            Integer number = numbers.get(value);
            if (number == null) {
                number = distinct.size();
                Limit.RECORD_VARIANTS.check(number + 1L);
                numbers.put(value, number);
                distinct.add(value);
            }
            column.set(record, number);
        }

        T get(int record) {
            return distinct.get(column.get(record));
        }
    }

    /** @param flags what the format calls the flags that give a record its role, for messages; a role may have none */
    public RecordTable(Budget budget, Map<RecordRole, String> flags) {
        this.budget = budget;
        this.flags = flags;
        for (Counter counter : Counter.values()) {
            counters.put(counter, new RecordColumn());
        }
    }

    private static int grown(int length) {
        return (int) Math.min(length + length / 2 + 256, Limit.RECORDS.most());
    }

    /** Returns whether the record was kept, as the last of the table. Give them in the order of their acquisition. */
    public boolean add(RecordHeader header) {
        budget.countRecord();
        SampleLayout layout = header.layout();
        if (!layout.role().isUsed()) {
            leftOut.merge(layout.role(), 1, Integer::sum);
            ToIntFunction<Counter> value = header.counters();
            flagged.add(new FlaggedRecord(
                    layout.role(),
                    (char) layout.samples(),
                    (char) value.applyAsInt(Counter.KSPACE_ENCODING_STEP_1),
                    hash(PLACE, value)));
            return false;
        }
        if (layout.bytes() == 0) {
            if (++empty > MAX_EMPTY_RECORDS && size == 0) {
                throw noSamples();
            }
            return false;
        }
        Limit.SAMPLES.check(layout.samples());
        Limit.COILS.check(layout.coils());
        if (layout.kept() <= 0) {
            throw RawFile.damaged("a record discards more samples than it has");
        }
        if (size == offsets.length) {
            offsets = Arrays.copyOf(offsets, grown(size));
        }
        offsets[size] = header.offset();
        layouts.set(size, layout);
        placements.set(size, header.placement());
        stampsLow.set(size, (char) header.stamp());
        stampsHigh.set(size, (char) (header.stamp() >> Character.SIZE));
        counters.forEach((counter, column) -> column.set(size, header.counters().applyAsInt(counter)));
        size++;
        return true;
    }

    /** For the same records under other headers, which count against no limit a second time. */
    public RecordTable emptyCopy() {
        return new RecordTable(new Budget(budget::step), flags);
    }

    /** A record as it was added. */
    public RecordHeader header(int record) {
        return new RecordHeader(
                layout(record),
                placement(record),
                counter -> column(counter).get(record),
                stamp(record),
                offset(record));
    }

    /** As in "10 dummy records (flag 27)". */
    public String count(RecordRole role, long records) {
        return role.count(records)
                + (flags.containsKey(role) && role != RecordRole.IMAGING ? " (" + flags.get(role) + ")" : "");
    }

    public static BadInputException noSamples() {
        return new BadInputException("The records hold no samples: this is a file of metadata alone, such as a Pulseq "
                + "sequence writes. Merge it with the scanner's raw data first.");
    }

    /** The same for records that agree in the counters given, and all but surely not for others. */
    public long key(List<Counter> some, int record) {
        return hash(some, counter -> column(counter).get(record));
    }

    public long place(int record) {
        return key(PLACE, record);
    }

    private static long hash(List<Counter> some, ToIntFunction<Counter> value) {
        long hash = 0;
        for (Counter counter : some) {
            hash = (hash + value.applyAsInt(counter)) * 0x9e3779b97f4a7c15L;
        }
        return hash;
    }

    /** Lets each of two counters stand for the other, in every record. */
    public void exchange(Counter one, Counter other) {
        RecordColumn first = column(one);
        counters.put(one, column(other));
        counters.put(other, first);
    }

    public List<FlaggedRecord> flagged() {
        return flagged;
    }

    /** Its records by role, as in "64 noise records, 10 dummy records (flag 27)". */
    public String describe() {
        Map<RecordRole, Integer> counts = new EnumMap<>(leftOut);
        IntStream.range(0, size).forEach(record -> counts.merge(layout(record).role(), 1, Integer::sum));
        return counts.entrySet().stream()
                .map(entry -> count(entry.getKey(), entry.getValue()))
                .collect(Collectors.joining(", "));
    }

    public RecordColumn column(Counter counter) {
        return Objects.requireNonNull(counters.get(counter));
    }

    public int size() {
        return size;
    }

    public long offset(int record) {
        return offsets[record];
    }

    public void setOffset(int record, long offset) {
        offsets[record] = offset;
    }

    public SampleLayout layout(int record) {
        return layouts.get(record);
    }

    /** In ticks of the converter's choosing. */
    public long stamp(int record) {
        return (long) stampsHigh.get(record) << Character.SIZE | stampsLow.get(record);
    }

    public SlabPlacement placement(int record) {
        return placements.get(record);
    }

    public IntStream withRole(RecordRole role) {
        return IntStream.range(0, size).filter(record -> layout(record).role() == role);
    }

    public boolean has(RecordRole role) {
        return layouts.distinct.stream().anyMatch(layout -> layout.role() == role);
    }

    /** The different values of a counter among some records, ascending. */
    public List<Integer> values(Counter counter, int[] records) {
        RecordColumn column = column(counter);
        var seen = new BitSet();
        for (int record : records) {
            seen.set(column.get(record));
        }
        return seen.stream().boxed().toList();
    }

    /** Some records by their value of a counter. With no counter, they all have the value zero. */
    public SortedMap<Integer, int[]> split(@Nullable Counter counter, int[] records) {
        RecordColumn column = counter == null ? new RecordColumn() : column(counter);
        int[] counts = new int[1 + Arrays.stream(records).map(column::get).max().orElse(0)];
        for (int record : records) {
            counts[column.get(record)]++;
        }
        int[][] parts = new int[counts.length][];
        SortedMap<Integer, int[]> result = new TreeMap<>();
        for (int value = 0; value < counts.length; value++) {
            if (counts[value] > 0) {
                parts[value] = new int[counts[value]];
                result.put(value, parts[value]);
            }
        }
        for (int record : records) {
            int value = column.get(record);
            parts[value][--counts[value]] = record;
        }
        return result;
    }

    /** How many records of each unused role there were. */
    public Map<RecordRole, Integer> leftOut() {
        return leftOut;
    }

    /** How many records had no samples. */
    public int empty() {
        return empty;
    }
}
