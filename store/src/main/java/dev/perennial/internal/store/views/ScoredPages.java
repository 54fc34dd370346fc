package dev.perennial.internal.store.views;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.ScoredPage;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * The term scores of every page, in one era of the queries. A page has one row, so it counts once however often its
 * observations are delivered.
 */
public final class ScoredPages {
    /** Keeps a group to some tens of megabytes at ten million pages. Part of the stored format. */
    private static final int GROUPS = 128;

    private static final int ROWS_PER_READ = 1_000;
    /** Above every generation, so that an estimator which has not heard of a new era adds nothing to the old one. */
    private static final long FINAL_VERSION = 1L << 62;

    private final RowStore store;
    private final int era;

    public ScoredPages(RowStore store, int era) {
        this.store = store;
        this.era = era;
    }

    /** Takes the page as it was sent to be fetched. The row of its latest generation wins. */
    public StoreWrite.Put put(PageState page, ScoredPage row) {
        return new StoreWrite.Put(keyOf(page.getUrl()), row.toByteString(), page.getGeneration() + 1);
    }

    /** By URL, for those that have a row. */
    public Map<String, ScoredPage> getAll(Collection<String> urls) {
        Map<RowKey, String> byKey = new HashMap<>();
        urls.forEach(url -> byKey.put(keyOf(url), url));
        Map<String, ScoredPage> found = new HashMap<>();
        store.getAll(byKey.keySet())
                .forEach((key, bytes) ->
                        found.put(requireNonNull(byKey.get(key)), RecordDecoder.parse(ScoredPage.parser(), bytes)));
        return found;
    }

    public Pass pass() {
        return new Pass();
    }

    void drop() {
        store.write(IntStream.range(0, GROUPS)
                .mapToObj(group ->
                        new StoreWrite.DropGroup(StoreTable.TERM_SCORES, RowKey.numbers(era, group), FINAL_VERSION))
                .toList());
    }

    private RowKey keyOf(String url) {
        long hash = Hashing.murmur3_128().hashString(url, UTF_8).asLong() >>> 1;
        return new RowKey(StoreTable.TERM_SCORES, RowKey.numbers(era, hash % GROUPS), RowKey.numbers(hash));
    }

    /** Reads every row once, a part at a time. After a failure it goes on where it was. */
    public final class Pass {
        private int group;
        private ByteString from = ByteString.EMPTY;

        /** Hands over about so many rows, and returns true once there are no more. */
        public boolean advance(int rows, Consumer<ScoredPage> sink) {
            int read = 0;
            while (group < GROUPS && read < rows) {
                List<StoredRow> found =
                        store.scan(new RowKey(StoreTable.TERM_SCORES, RowKey.numbers(era, group), from), ROWS_PER_READ);
                found.forEach(row -> sink.accept(RecordDecoder.parse(ScoredPage.parser(), row.value())));
                read += found.size();
                if (found.size() < ROWS_PER_READ) {
                    group++;
                    from = ByteString.EMPTY;
                } else {
                    from = found.get(found.size() - 1).row().concat(ByteString.copyFrom(new byte[1]));
                }
            }
            return group == GROUPS;
        }
    }
}
