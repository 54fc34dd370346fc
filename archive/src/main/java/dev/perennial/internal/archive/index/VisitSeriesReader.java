package dev.perennial.internal.archive.index;

import com.google.common.collect.Iterators;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoredRow;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Reads one series of a URL's visits, forwards or backwards in time. */
record VisitSeriesReader(RowStore store, VisitKeys keys, VisitKeys.Series series, boolean forwards) {
    /** The visits in the main group and those of each kind of span, each in order. */
    List<Iterator<Visit>> from(long timeMs) {
        return Stream.of(
                        rows(keys.inMainGroup(series, timeMs)),
                        inMarkedSpans(VisitKeys.TimeSpan.DAY, timeMs),
                        inMarkedSpans(VisitKeys.TimeSpan.HOUR, timeMs))
                .map(VisitSeriesReader::visits)
                .toList();
    }

    private Iterator<StoredRow> inMarkedSpans(VisitKeys.TimeSpan span, long timeMs) {
        return Iterators.concat(Iterators.transform(rows(keys.spanMarker(span, series, timeMs)), marker -> {
            long start = forwards ? Math.max(timeMs, span.startOf(marker)) : Math.min(timeMs, span.endOf(marker));
            return rows(keys.inSpanGroup(span, series, start));
        }));
    }

    private Iterator<StoredRow> rows(RowKey from) {
        return new RowScan(store, from, VisitKeys.prefixOf(from), forwards);
    }

    private static Iterator<Visit> visits(Iterator<StoredRow> rows) {
        return Iterators.transform(rows, row -> RecordDecoder.parse(Visit.parser(), row.value()));
    }
}
