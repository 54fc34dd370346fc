package dev.perennial.internal.archive.index;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.ScoredPage;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import dev.perennial.internal.store.views.ScoredPages;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;

/** Takes rows out of the version index. Every method can be repeated, and leaves later visits alone. */
public final class VisitEraser {
    private static final int WRITES_AT_ONCE = 200;

    /** The low half of a generation. A page that is seeded again has a greater high half. */
    private static final long VISIT_COUNTER = 0xffff_ffffL;

    private final RowStore store;

    public VisitEraser(RowStore store) {
        this.store = store;
    }

    /** Erases the visits between two moments, both inclusive. */
    public void eraseVisits(String url, long fromMs, long toMs) {
        VisitKeys keys = new VisitKeys(IndexShard.lookUp(store, url), url);
        // Versions go last, since they are what makes retention look at the page again after a crash.
        for (VisitKeys.Series series : List.of(VisitKeys.Series.OTHERS, VisitKeys.Series.VERSIONS)) {
            for (VisitKeys.TimeSpan span : VisitKeys.TimeSpan.values()) {
                eraseSpans(keys, series, span, fromMs, toMs);
            }
            dropIfAny(keys.inMainGroup(series, fromMs), keys.inMainGroup(series, toMs), toMs);
        }
    }

    private void eraseSpans(VisitKeys keys, VisitKeys.Series series, VisitKeys.TimeSpan span, long fromMs, long toMs) {
        RowKey first = keys.spanMarker(span, series, fromMs);
        Iterator<StoredRow> markers = new RowScan(store, first, VisitKeys.prefixOf(first), true);
        List<StoreWrite> drops = new ArrayList<>();
        long firstWhole = Long.MAX_VALUE;
        long lastWhole = 0;
        while (markers.hasNext()) {
            StoredRow marker = markers.next();
            long start = span.startOf(marker);
            long end = span.endOf(marker);
            if (start > toMs) {
                break;
            }
            drops.add(new StoreWrite.DropRows(
                    keys.inSpanGroup(span, series, Math.max(fromMs, start)),
                    keys.inSpanGroup(span, series, Math.min(toMs, end)).row(),
                    toMs));
            if (start >= fromMs && end <= toMs) {
                firstWhole = Math.min(firstWhole, start);
                lastWhole = start;
            }
        }
        Lists.partition(drops, WRITES_AT_ONCE).forEach(store::write);
        if (firstWhole <= lastWhole) {
            dropIfAny(keys.spanMarker(span, series, firstWhole), keys.spanMarker(span, series, lastWhole), toMs);
        }
    }

    /** A deleted range costs every later read a little, so none is written in vain. */
    private void dropIfAny(RowKey first, RowKey last, long version) {
        if (store.scan(first, 1).stream()
                .anyMatch(row -> ByteString.unsignedLexicographicalComparator().compare(row.row(), last.row()) <= 0)) {
            store.write(List.of(new StoreWrite.DropRows(first, last.row(), version)));
        }
    }

    public void eraseRobotsMarker(String url, long untilMs) {
        RowKey marker = new VisitKeys(new IndexShard(PageUrls.hostOf(url), 0), url).robotsMarker();
        dropIfAny(marker, marker, untilMs);
    }

    /** Erases a page's last visit and its scores for the queries. */
    public void eraseLatest(LatestVisit latest) {
        PageState last = latest.getPage().toBuilder()
                .setGeneration((latest.getPage().getGeneration() | VISIT_COUNTER) - 1)
                .build();
        if (last.hasSearch()) {
            store.write(List.of(
                    new ScoredPages(store, last.getSearch().getEra()).put(last, ScoredPage.getDefaultInstance())));
        }
        RowKey key = VisitKeys.of(last).latest();
        store.write(List.of(new StoreWrite.DropRows(key, key.row(), last.getGeneration() + 1)));
    }

    /** Forgets that a page redirected to a target. The row stays, empty, since other pages may have done so too. */
    public void eraseRedirect(String url, String target, long untilMs) {
        RowKey key = VisitKeys.redirectSource(target);
        if (store.get(key).equals(Optional.of(ByteString.copyFromUtf8(url)))) {
            store.write(List.of(new StoreWrite.Put(key, ByteString.EMPTY, untilMs)));
        }
    }
}
