package dev.perennial.internal.store.views;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoredRow;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every URL that was admitted to the crawl. Rows are keyed by the whole URL, so the test is exact. */
public final class UrlIndex {
    // Keeps the groups of a site with millions of URLs to tens of megabytes.
    private static final int GROUPS_PER_HOST = 16;
    private static final int ROWS_PER_READ = 500;

    private final RowStore store;

    public UrlIndex(RowStore store) {
        this.store = store;
    }

    /** The row is obsolete if its era is not that of the site's {@code SiteStatus}. */
    public Optional<KnownUrl> get(String host, String url) {
        return store.get(keyOf(host, url)).map(bytes -> RecordDecoder.parse(KnownUrl.parser(), bytes));
    }

    /** By URL, for those that have a row, obsolete or not. */
    public Map<String, KnownUrl> getAll(Collection<String> urls) {
        Map<String, KnownUrl> rows = new HashMap<>();
        store.getAll(urls.stream().map(url -> keyOf(PageUrls.hostOf(url), url)).toList())
                .forEach((key, bytes) ->
                        rows.put(key.row().toStringUtf8(), RecordDecoder.parse(KnownUrl.parser(), bytes)));
        return rows;
    }

    /** Every URL of a host that has a row, obsolete or not, read as the iterator is consumed. */
    public Iterator<String> urlsOf(String host) {
        return Iterators.concat(IntStream.range(0, GROUPS_PER_HOST)
                .mapToObj(group -> urlsFrom(RowKey.of(StoreTable.KNOWN_URLS, host + " " + group, "")))
                .iterator());
    }

    private Iterator<String> urlsFrom(RowKey start) {
        Iterator<List<StoredRow>> pages = new AbstractIterator<>() {
            private ByteString from = start.row();

            @Override
            protected @Nullable List<StoredRow> computeNext() {
                List<StoredRow> rows = store.scan(new RowKey(start.table(), start.group(), from), ROWS_PER_READ);
                if (rows.isEmpty()) {
                    return endOfData();
                }
                from = rows.get(rows.size() - 1).row().concat(ByteString.copyFrom(new byte[1]));
                return rows;
            }
        };
        return Iterators.transform(
                Iterators.concat(Iterators.transform(pages, List::iterator)),
                row -> row.row().toStringUtf8());
    }

    /** The page as the scheduler holds it, given the page of its latest visit. Empty if neither tells. */
    public static Optional<PageState> current(KnownUrl known, Optional<PageState> latest) {
        return latest.filter(page -> page.getGeneration() >= known.getLatestFromGeneration())
                .or(() -> known.hasFiled() ? Optional.of(known.getFiled()) : Optional.empty());
    }

    /** The host of one of this index's keys. */
    public static String hostOf(RowKey key) {
        String group = key.group().toStringUtf8();
        return group.substring(0, group.lastIndexOf(' '));
    }

    public static RowKey keyOf(String host, String url) {
        ByteString row = ByteString.copyFromUtf8(url);
        int hash =
                Hashing.murmur3_32_fixed().hashBytes(row.asReadOnlyByteBuffer()).asInt();
        return new RowKey(
                StoreTable.KNOWN_URLS, ByteString.copyFromUtf8(host + " " + Math.floorMod(hash, GROUPS_PER_HOST)), row);
    }
}
