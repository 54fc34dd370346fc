package dev.perennial.internal.archive.capture;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.CaptureChunk;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.proto.CapturedPage;
import dev.perennial.internal.proto.SiteTreeNode;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Records;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import dev.perennial.internal.store.Write;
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

    private final Store store;

    public CaptureLog(Store store) {
        this.store = store;
    }

    public void save(CaptureSummary summary, List<CapturedPage> pages, List<SiteTreeNode> tree) {
        String id = summary.getId();
        long version = summary.getEndedMs();
        saveChunks("pages " + id, pages, some -> CaptureChunk.newBuilder().addAllPages(some), version);
        saveChunks("tree " + id, tree, some -> CaptureChunk.newBuilder().addAllNodes(some), version);
        store.write(List.of(new Write.Put(Key.of(Table.CAPTURES, SUMMARIES, id), summary.toByteString(), version)));
        if (summary.getStopped().isEmpty()) {
            store.write(List.of(new Write.Put(lastOf(summary.getUrl()), ByteString.copyFromUtf8(id), version)));
        }
    }

    public Optional<CaptureSummary> get(String id) {
        return store.get(Key.of(Table.CAPTURES, SUMMARIES, id))
                .map(bytes -> Records.parse(CaptureSummary.parser(), bytes));
    }

    /** Newest first, from an id (inclusive) or from the newest. */
    public List<CaptureSummary> list(Optional<String> from, int limit) {
        return store.scanBack(Key.of(Table.CAPTURES, SUMMARIES, from.orElse(LAST)), limit).stream()
                .map(row -> Records.parse(CaptureSummary.parser(), row.value()))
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
                    .mapToObj(row -> new Write.Put(
                            chunkKey(group, row),
                            chunk.apply(rows.get(row)).build().toByteString(),
                            version))
                    .toList());
        }
    }

    private List<CaptureChunk> chunks(String group, int first, int most) {
        List<CaptureChunk> chunks = new ArrayList<>();
        List<Row> rows;
        do {
            rows = store.scan(chunkKey(group, first + chunks.size()), Math.min(ROWS_AT_ONCE, most - chunks.size()));
            rows.forEach(row -> chunks.add(Records.parse(CaptureChunk.parser(), row.value())));
        } while (rows.size() == ROWS_AT_ONCE && chunks.size() < most);
        return chunks;
    }

    private static Key chunkKey(String group, int row) {
        return new Key(Table.CAPTURES, ByteString.copyFromUtf8(group), Key.numbers(row));
    }

    private static Key lastOf(String url) {
        return Key.of(Table.CAPTURES, "last " + url, "id");
    }
}
