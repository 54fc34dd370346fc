package dev.perennial.internal.archive.index;

import com.google.common.collect.Iterators;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Records;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Reads one lane of a URL's visits, forwards or backwards in time. */
record LaneReader(Store store, VisitKeys keys, VisitKeys.Lane lane, boolean forwards) {
    /** The visits at home and those of each kind of span, each in order. */
    List<Iterator<Visit>> from(long timeMs) {
        return Stream.of(
                        rows(keys.atHome(lane, timeMs)),
                        marked(VisitKeys.Span.DAY, timeMs),
                        marked(VisitKeys.Span.HOUR, timeMs))
                .map(LaneReader::visits)
                .toList();
    }

    private Iterator<Row> marked(VisitKeys.Span span, long timeMs) {
        return Iterators.concat(Iterators.transform(rows(keys.mark(span, lane, timeMs)), mark -> {
            long start = forwards ? Math.max(timeMs, span.startOf(mark)) : Math.min(timeMs, span.endOf(mark));
            return rows(keys.within(span, lane, start));
        }));
    }

    private Iterator<Row> rows(Key from) {
        return new RowScan(store, from, VisitKeys.prefixOf(from), forwards);
    }

    private static Iterator<Visit> visits(Iterator<Row> rows) {
        return Iterators.transform(rows, row -> Records.parse(Visit.parser(), row.value()));
    }
}
