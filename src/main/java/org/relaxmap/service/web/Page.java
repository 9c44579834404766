package org.relaxmap.service.web;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Part of a list, newest first. A cursor is the row number at which the page ended, so that a deep page costs no more
 * than the first, and new rows shift nothing.
 *
 * @param startCursor gives this page again, whatever has arrived before it; null if it is empty
 * @param nextCursor null on the last page
 */
public record Page<T>(
        List<T> items,
        @Nullable String startCursor,
        @Nullable String nextCursor) {
    /** The same page, with its items in another form. */
    public <V> Page<V> withItems(List<V> views) {
        return new Page<>(views, startCursor, nextCursor);
    }

    public static ApiException badCursor() {
        return ApiException.badRequest("'cursor' must be the 'nextCursor' of the page before.");
    }

    /** The {@code limit} and {@code cursor} of a query. */
    public record Request(int limit, long before) {
        private static final int DEFAULT_LIMIT = 50;
        private static final int MAX_LIMIT = 500;

        public static Request of(@Nullable Integer limit, @Nullable Long cursor) {
            if (limit != null && (limit < 1 || limit > MAX_LIMIT)) {
                throw ApiException.badRequest("'limit' must be from 1 to " + MAX_LIMIT + ".");
            }
            return new Request(requireNonNullElse(limit, DEFAULT_LIMIT), requireNonNullElse(cursor, Long.MAX_VALUE));
        }

        /** How many rows to fetch: one more than the page holds shows whether another follows. */
        public int rows() {
            return limit + 1;
        }

        public <T> Page<T> page(List<T> rows, ToLongFunction<T> rowNumber) {
            return page(
                    rows,
                    first -> Long.toString(rowNumber.applyAsLong(first) + 1),
                    last -> Long.toString(rowNumber.applyAsLong(last)));
        }

        /** For a list in another order, whose cursor takes more than a row number. */
        public <T> Page<T> page(List<T> rows, Function<T, String> cursorFrom, Function<T, String> cursorAfter) {
            String start = rows.isEmpty() ? null : cursorFrom.apply(rows.getFirst());
            return rows.size() <= limit
                    ? new Page<>(rows, start, null)
                    : new Page<>(rows.subList(0, limit), start, cursorAfter.apply(rows.get(limit - 1)));
        }
    }
}
