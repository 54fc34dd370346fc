package dev.perennial.internal.scheduler.checkpoint;

import com.google.common.hash.BloomFilter;
import com.google.common.hash.Funnels;
import com.google.protobuf.ByteString;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Answers look-ups in a partition's URL index without reading the store. The partition is that index's only writer, so
 * both kinds of answer are exact: recently used rows are cached, and for a site that began in this process a Bloom
 * filter holds every URL written, so a URL that is not in it is new.
 */
public final class UrlIndexCache {
    // The heap overhead of one cached row.
    private static final long ROW_OVERHEAD = 240;
    // The rows get three quarters of the memory. These keep the filter and the names of its sites within the rest.
    private static final int BYTES_PER_FILTERED_URL = 16;
    private static final int URLS_PER_HOST_NAME = 48;

    private final Map<RowKey, ByteString> recent = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<String> newHosts = new HashSet<>();
    private @Nullable BloomFilter<byte[]> written;
    private long filterCapacityLeft;
    private long bytes;
    private long maxBytes;

    UrlIndexCache() {}

    /** Sets how much memory it may use, which at first is none. */
    public void setMaxBytes(long limitBytes) {
        maxBytes = limitBytes;
        trim();
    }

    /** Notes a site that the crawl has never had, and that therefore has no rows. */
    public void noteNewSite(String host) {
        if (maxBytes < BYTES_PER_FILTERED_URL) {
            return;
        }
        if (written == null) {
            filterCapacityLeft = maxBytes / BYTES_PER_FILTERED_URL;
            written = BloomFilter.create(Funnels.byteArrayFunnel(), filterCapacityLeft, 0.01);
        }
        newHosts.add(host);
        useFilterCapacity(URLS_PER_HOST_NAME);
    }

    Optional<ByteString> cached(RowKey key) {
        return isCacheable(key) ? Optional.ofNullable(recent.get(key)) : Optional.empty();
    }

    boolean isSurelyAbsent(RowKey key) {
        return written != null
                && isCacheable(key)
                && newHosts.contains(UrlIndex.hostOf(key))
                && !written.mightContain(key.row().toByteArray());
    }

    void wasRead(RowKey key, ByteString value) {
        if (isCacheable(key)) {
            ByteString former = recent.put(key, value);
            bytes += weight(key, value) - (former == null ? 0 : weight(key, former));
            trim();
        }
    }

    void wasWritten(RowKey key, ByteString value) {
        wasRead(key, value);
        if (written != null
                && key.table() == StoreTable.KNOWN_URLS
                && newHosts.contains(UrlIndex.hostOf(key))
                && written.put(key.row().toByteArray())) {
            useFilterCapacity(1);
        }
    }

    /**
     * A full filter would claim to know every URL, so it is dropped, and a new one serves the sites that begin from now
     * on.
     */
    private void useFilterCapacity(int urls) {
        filterCapacityLeft -= urls;
        if (filterCapacityLeft < 0) {
            written = null;
            newHosts.clear();
        }
    }

    private boolean isCacheable(RowKey key) {
        return maxBytes > 0 && key.table() == StoreTable.KNOWN_URLS;
    }

    private void trim() {
        for (Iterator<Map.Entry<RowKey, ByteString>> oldest = recent.entrySet().iterator();
                bytes > maxBytes * 3 / 4; ) {
            Map.Entry<RowKey, ByteString> row = oldest.next();
            bytes -= weight(row.getKey(), row.getValue());
            oldest.remove();
        }
    }

    private static long weight(RowKey key, ByteString value) {
        return ROW_OVERHEAD + key.group().size() + key.row().size() + value.size();
    }
}
