package dev.perennial.internal.archive.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import java.util.Iterator;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Lists the URLs that the version index holds, from a directory of the shards in use. The directory's 256 groups and
 * the hash that picks one are part of the stored format.
 */
public final class ArchivedUrls {
    private static final int DIRECTORY_GROUPS = 256;

    private final RowStore store;

    public ArchivedUrls(RowStore store) {
        this.store = store;
    }

    static RowKey directoryKey(IndexShard shard) {
        int hash = Hashing.murmur3_32_fixed().hashString(shard.host(), UTF_8).asInt();
        return new RowKey(
                StoreTable.SHELVES,
                RowKey.numbers(Math.floorMod(hash, DIRECTORY_GROUPS)),
                prefixOf(shard.host()).concat(RowKey.numbers(shard.number())));
    }

    /** A site's URLs, shard by shard and in order within each, read as the stream is consumed. */
    public Stream<String> ofSite(String host) {
        return from(new VisitKeys(new IndexShard(host, 0), ""));
    }

    /** The same for the URL's site, from that URL (inclusive) on. */
    public Stream<String> from(String url) {
        return from(new VisitKeys(IndexShard.lookUp(store, url), url));
    }

    /** Gives every URL once, in no useful order. */
    public void forEach(Consumer<String> action) {
        forEachShard(shard -> urls(new VisitKeys(shard, "")).forEachRemaining(action));
    }

    /** The URLs under which a site's robots.txt files are archived, unless they are pages too. */
    public Stream<String> robotsOf(String host) {
        VisitKeys first = new VisitKeys(new IndexShard(host, 0), "");
        return Streams.stream(new RowScan(store, first.robotsMarker(), VisitKeys.ROBOTS, true))
                .map(row -> row.row().substring(VisitKeys.ROBOTS.size()).toStringUtf8())
                .filter(url -> store.get(new VisitKeys(IndexShard.lookUp(store, url), url).latest())
                        .isEmpty());
    }

    /** The same for every site. */
    public void forEachRobots(Consumer<String> action) {
        forEachShard(shard -> {
            if (shard.number() == 0) {
                robotsOf(shard.host()).forEach(action);
            }
        });
    }

    private void forEachShard(Consumer<IndexShard> action) {
        for (int group = 0; group < DIRECTORY_GROUPS; group++) {
            shards(new RowKey(StoreTable.SHELVES, RowKey.numbers(group), ByteString.EMPTY), ByteString.EMPTY)
                    .forEachRemaining(action);
        }
    }

    private Stream<String> from(VisitKeys first) {
        Iterator<IndexShard> shards =
                shards(directoryKey(first.shard()), prefixOf(first.shard().host()));
        return Streams.stream(Iterators.concat(Iterators.transform(
                shards, shard -> urls(shard.equals(first.shard()) ? first : new VisitKeys(shard, "")))));
    }

    private Iterator<IndexShard> shards(RowKey from, ByteString prefix) {
        return Iterators.transform(new RowScan(store, from, prefix, true), entry -> {
            int number = entry.row().size() - Long.BYTES;
            return new IndexShard(entry.row().substring(0, number - 1).toStringUtf8(), (int)
                    entry.row().substring(number).asReadOnlyByteBuffer().getLong());
        });
    }

    private Iterator<String> urls(VisitKeys first) {
        return Iterators.transform(
                new RowScan(store, first.latest(), VisitKeys.LATEST, true),
                row -> row.row().substring(VisitKeys.LATEST.size()).toStringUtf8());
    }

    private static ByteString prefixOf(String host) {
        return ByteString.copyFromUtf8(host + " ");
    }
}
