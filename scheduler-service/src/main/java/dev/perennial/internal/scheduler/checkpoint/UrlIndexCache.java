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
 * What a partition can tell of its URL index without asking the store. It is that index's only writer, so both answers
 * are exact. The rows that it used last are still what they were. And of a site that it saw begin, it has written every
 * row itself, so a URL that is not in its filter of those is new.
 */
public final class UrlIndexCache {
    // The objects behind a row.
    private static final long ROW_OVERHEAD = 240;
    // The rows get three quarters of the room. These keep the filter and the names of its sites within the rest.
    private static final int ROOM_PER_FILTERED_URL = 16;
    private static final int URLS_PER_NAME = 48;

    private final Map<RowKey, ByteString> recent = new LinkedHashMap<>(16, 0.75f, true);
    private final Set<String> begun = new HashSet<>();
    private @Nullable BloomFilter<byte[]> written;
    private long filterRoom;
    private long bytes;
    private long room;

    UrlIndexCache() {}

    /** Sets how much memory it may use, which at first is none. */
    public void allow(long roomBytes) {
        room = roomBytes;
        trim();
    }

    /** Notes a site that the crawl has never had, and that therefore has no rows. */
    public void siteBegins(String host) {
        if (room < ROOM_PER_FILTERED_URL) {
            return;
        }
        if (written == null) {
            filterRoom = room / ROOM_PER_FILTERED_URL;
            written = BloomFilter.create(Funnels.byteArrayFunnel(), filterRoom, 0.01);
        }
        begun.add(host);
        useFilterRoom(URLS_PER_NAME);
    }

    Optional<ByteString> remembered(RowKey key) {
        return concerns(key) ? Optional.ofNullable(recent.get(key)) : Optional.empty();
    }

    boolean isSurelyAbsent(RowKey key) {
        return written != null
                && concerns(key)
                && begun.contains(UrlIndex.hostOf(key))
                && !written.mightContain(key.row().toByteArray());
    }

    void wasRead(RowKey key, ByteString value) {
        if (concerns(key)) {
            ByteString former = recent.put(key, value);
            bytes += weight(key, value) - (former == null ? 0 : weight(key, former));
            trim();
        }
    }

    void wasWritten(RowKey key, ByteString value) {
        wasRead(key, value);
        if (written != null
                && key.table() == StoreTable.KNOWN_URLS
                && begun.contains(UrlIndex.hostOf(key))
                && written.put(key.row().toByteArray())) {
            useFilterRoom(1);
        }
    }

    /** A full filter would claim to know every URL, so it makes way for the sites that begin from now on. */
    private void useFilterRoom(int urls) {
        filterRoom -= urls;
        if (filterRoom < 0) {
            written = null;
            begun.clear();
        }
    }

    private boolean concerns(RowKey key) {
        return room > 0 && key.table() == StoreTable.KNOWN_URLS;
    }

    private void trim() {
        for (Iterator<Map.Entry<RowKey, ByteString>> oldest = recent.entrySet().iterator(); bytes > room * 3 / 4; ) {
            Map.Entry<RowKey, ByteString> row = oldest.next();
            bytes -= weight(row.getKey(), row.getValue());
            oldest.remove();
        }
    }

    private static long weight(RowKey key, ByteString value) {
        return ROW_OVERHEAD + key.group().size() + key.row().size() + value.size();
    }
}
