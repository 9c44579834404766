package org.relaxmap.formats.raw.series;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.relaxmap.formats.raw.Counter;
import org.relaxmap.formats.raw.Measurement;
import org.relaxmap.formats.raw.StatedEncoding;
import org.relaxmap.formats.raw.StatedEncoding.CounterRange;

/**
 * An encoding, with the counters standing for what they were found to hold.
 *
 * @param exchanges the pairs of counters that were made to stand for each other, in turn
 * @param limitExchanges those of them whose limits the header has exchanged too
 */
public record EncodingSpace(StatedEncoding stated, List<List<Counter>> exchanges, List<List<Counter>> limitExchanges) {
    public static EncodingSpace of(Measurement source, int number) {
        return new EncodingSpace(source.protocol().encoding(number), List.of(), List.of());
    }

    public StatedEncoding.Space encoded() {
        return stated.encoded();
    }

    public StatedEncoding.Space recon() {
        return stated.recon();
    }

    public Optional<CounterRange> limits(Counter counter) {
        return Optional.ofNullable(stated.limits().get(before(limitExchanges, counter)));
    }

    /**
     * Some writers announce a loop under the counter that they put it in, and others under the proper one.
     *
     * @param values how many the holder has in the records
     */
    EncodingSpace exchanged(Counter holder, Counter proper, int values) {
        boolean announcedProperly = misfit(proper, values) < misfit(holder, values);
        return new EncodingSpace(
                stated,
                with(exchanges, holder, proper),
                announcedProperly ? limitExchanges : with(limitExchanges, holder, proper));
    }

    private int misfit(Counter counter, int values) {
        return limits(counter)
                .map(CounterRange::count)
                .filter(count -> count >= values)
                .map(count -> count - values)
                .orElse(Integer.MAX_VALUE);
    }

    private static List<List<Counter>> with(List<List<Counter>> pairs, Counter one, Counter other) {
        return Stream.concat(pairs.stream(), Stream.of(List.of(one, other))).toList();
    }

    /** With the counters standing for what they do in another. */
    public EncodingSpace exchangedAs(EncodingSpace other) {
        return new EncodingSpace(stated, other.exchanges, other.limitExchanges);
    }

    /** The counter under which the file has these values. */
    public Counter stored(Counter counter) {
        return before(exchanges, counter);
    }

    private static Counter before(List<List<Counter>> pairs, Counter counter) {
        Counter stored = counter;
        for (List<Counter> pair : pairs.reversed()) {
            stored = pair.contains(stored) ? pair.get(1 - pair.indexOf(stored)) : stored;
        }
        return stored;
    }
}
