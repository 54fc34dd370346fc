package dev.perennial.internal.archive.capture;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.CaptureChunk;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.proto.CapturedPage;
import dev.perennial.internal.proto.SiteTreeNode;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The site captures of a crawl. A capture's summary is written last, so one that was killed leaves nothing to be seen. */
public final class CaptureLog {
    /** Part of the stored format. */
    private static final int PER_ROW = 128;

    private static final int ROWS_AT_ONCE = 16;
    private static final String SUMMARIES = "summaries";
    /** Sorts after every id. */
    private static final String LAST = "~";

    private final RowStore store;

    public CaptureLog(RowStore store) {
        this.store = store;
    }

    public void save(CaptureSummary summary, List<CapturedPage> pages, List<SiteTreeNode> tree) {
        String id = summary.getId();
        long version = summary.getEndedMs();
        saveChunks("pages " + id, pages, some -> CaptureChunk.newBuilder().addAllPages(some), version);
        saveChunks("tree " + id, tree, some -> CaptureChunk.newBuilder().addAllNodes(some), version);
        store.write(List.of(
                new StoreWrite.Put(RowKey.of(StoreTable.CAPTURES, SUMMARIES, id), summary.toByteString(), version)));
        if (summary.getStopped().isEmpty()) {
            store.write(List.of(new StoreWrite.Put(lastOf(summary.getUrl()), ByteString.copyFromUtf8(id), version)));
        }
    }

    public Optional<CaptureSummary> get(String id) {
        return store.get(RowKey.of(StoreTable.CAPTURES, SUMMARIES, id))
                .map(bytes -> RecordDecoder.parse(CaptureSummary.parser(), bytes));
    }

    /** Newest first, from an id (inclusive) or from the newest. */
    public List<CaptureSummary> list(Optional<String> from, int limit) {
        return store.scanBack(RowKey.of(StoreTable.CAPTURES, SUMMARIES, from.orElse(LAST)), limit).stream()
                .map(row -> RecordDecoder.parse(CaptureSummary.parser(), row.value()))
                .toList();
    }

    /** The id of the last complete capture from this start URL. */
    public Optional<String> lastComplete(String url) {
        return store.get(lastOf(url)).map(ByteString::toStringUtf8);
    }

    public List<CapturedPage> pages(String id) {
        return chunks("pages " + id, 0, Integer.MAX_VALUE).stream()
                .flatMap(chunk -> chunk.getPagesList().stream())
                .toList();
    }

    /** Up to so many nodes, from the one of this number. */
    public List<SiteTreeNode> tree(String id, int from, int limit) {
        return chunks("tree " + id, from / PER_ROW, limit / PER_ROW + 2).stream()
                .flatMap(chunk -> chunk.getNodesList().stream())
                .skip(from % PER_ROW)
                .limit(limit)
                .toList();
    }

    private <T> void saveChunks(
            String group, List<T> all, Function<List<T>, CaptureChunk.Builder> chunk, long version) {
        List<List<T>> rows = Lists.partition(all, PER_ROW);
        for (int first = 0; first < rows.size(); first += ROWS_AT_ONCE) {
            store.write(IntStream.range(first, Math.min(rows.size(), first + ROWS_AT_ONCE))
                    .mapToObj(row -> new StoreWrite.Put(
                            chunkKey(group, row),
                            chunk.apply(rows.get(row)).build().toByteString(),
                            version))
                    .toList());
        }
    }

    private List<CaptureChunk> chunks(String group, int first, int most) {
        List<CaptureChunk> chunks = new ArrayList<>();
        List<StoredRow> rows;
        do {
            rows = store.scan(chunkKey(group, first + chunks.size()), Math.min(ROWS_AT_ONCE, most - chunks.size()));
            rows.forEach(row -> chunks.add(RecordDecoder.parse(CaptureChunk.parser(), row.value())));
        } while (rows.size() == ROWS_AT_ONCE && chunks.size() < most);
        return chunks;
    }

    private static RowKey chunkKey(String group, int row) {
        return new RowKey(StoreTable.CAPTURES, ByteString.copyFromUtf8(group), RowKey.numbers(row));
    }

    private static RowKey lastOf(String url) {
        return RowKey.of(StoreTable.CAPTURES, "last " + url, "id");
    }
}
