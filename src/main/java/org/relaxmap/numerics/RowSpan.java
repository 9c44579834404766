package org.relaxmap.numerics;

import java.util.function.IntPredicate;

/** The rows of a plane from {@code first} up to {@code end}. */
public record RowSpan(int first, int end) {
    public static final RowSpan NONE = new RowSpan(0, 0);

    /** From the first to the last of so many rows that is {@code wanted}. */
    public static RowSpan around(int rows, IntPredicate wanted) {
        int first = 0;
        int end = rows;
        while (first < end && !wanted.test(first)) {
            first++;
        }
        while (first < end && !wanted.test(end - 1)) {
            end--;
        }
        return first < end ? new RowSpan(first, end) : NONE;
    }

    public int count() {
        return end - first;
    }

    public boolean contains(int row) {
        return row >= first && row < end;
    }

    /** The least span that holds both. */
    public RowSpan with(RowSpan other) {
        if (count() == 0 || other.count() == 0) {
            return count() == 0 ? other : this;
        }
        return new RowSpan(Math.min(first, other.first), Math.max(end, other.end));
    }
}
