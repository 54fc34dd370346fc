package dev.perennial.internal.archive.index;

import com.google.common.collect.Iterators;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Records;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import java.util.Iterator;
import java.util.List;

/** Reads one lane of a URL's visits, forwards or backwards in time. */
record LaneReader(Store store, String url, VisitKeys.Lane lane, boolean forwards) {
    /** The visits at home and those in day groups, each in order. */
    List<Iterator<Visit>> from(long timeMs) {
        Iterator<Row> home = rows(VisitKeys.atHome(url, lane, timeMs));
        Iterator<Row> days = Iterators.concat(Iterators.transform(rows(VisitKeys.dayMark(url, lane, timeMs)), mark -> {
            long start = forwards
                    ? Math.max(timeMs, VisitKeys.startOfDay(mark))
                    : Math.min(timeMs, VisitKeys.endOfDay(mark));
            return rows(VisitKeys.inDay(url, lane, start));
        }));
        return List.of(visits(home), visits(days));
    }

    private Iterator<Row> rows(Key from) {
        return new RowScan(store, from, from.row().substring(0, 1), forwards);
    }

    private static Iterator<Visit> visits(Iterator<Row> rows) {
        return Iterators.transform(rows, row -> Records.parse(Visit.parser(), row.value()));
    }
}
