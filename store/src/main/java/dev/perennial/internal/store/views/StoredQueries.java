package dev.perennial.internal.store.views;

import com.google.protobuf.ByteString;
import com.google.protobuf.Parser;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.proto.RankMaps;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import java.time.InstantSource;
import java.util.List;

/** The queries in force, which schedulers write and every role follows, and the score-to-rank maps for them. */
public final class StoredQueries {
    private static final RowKey VERSION = RowKey.of(StoreTable.META, "queries", "version");
    private static final RowKey MAPS_STAMP = RowKey.of(StoreTable.META, "queries", "maps");
    private static final RowKey NEXT_BUILD = RowKey.of(StoreTable.META, "queries-build", "next");
    private static final RowKey TERMS = RowKey.of(StoreTable.META, "queries-terms", "terms");
    private static final RowKey MAPS = RowKey.of(StoreTable.META, "queries-maps", "maps");

    private final RowStore store;

    public StoredQueries(RowStore store) {
        this.store = store;
    }

    /** A small row, which tells when to read the terms again. */
    public QueriesVersion version() {
        return read(VERSION, QueriesVersion.getDefaultInstance(), QueriesVersion.parser());
    }

    public VersionedCache<QueriesVersion> followVersion(InstantSource clock) {
        return new VersionedCache<>(this::version, this::version, clock);
    }

    public QueryTerms terms() {
        return read(TERMS, QueryTerms.getDefaultInstance(), QueryTerms.parser());
    }

    /** Can be repeated. The highest revision wins. */
    public void publish(QueryTerms terms) {
        QueriesVersion version = terms.getVersion();
        store.write(List.of(new StoreWrite.Put(TERMS, terms.toByteString(), version.getRevision())));
        if (version.getRetiredEra() != 0) {
            new ScoredPages(store, version.getRetiredEra()).drop();
        }
        store.write(List.of(new StoreWrite.Put(VERSION, version.toByteString(), version.getRevision())));
    }

    /** The maps without their terms, which tells when to read them again. */
    public RankMaps mapsStamp() {
        return read(MAPS_STAMP, RankMaps.getDefaultInstance(), RankMaps.parser());
    }

    public RankMaps maps() {
        return read(MAPS, RankMaps.getDefaultInstance(), RankMaps.parser());
    }

    /** The maps whose pass began last win. */
    public void publish(RankMaps maps) {
        long version = Math.max(1, maps.getBuiltMs());
        store.write(List.of(new StoreWrite.Put(MAPS, maps.toByteString(), version)));
        store.write(List.of(new StoreWrite.Put(
                MAPS_STAMP, maps.toBuilder().clearTerms().build().toByteString(), version)));
    }

    /** Lets one caller in each pause build the maps. A claim that is never used only delays the next. */
    public boolean claimBuild(long now, long pauseMs) {
        ByteString claim = store.getSerial(NEXT_BUILD).orElse(null);
        long waitMs = claim == null ? 0 : claim.asReadOnlyByteBuffer().getLong() - now;
        // A next build that is too far off was set by a wrong clock, or when there were more pages.
        boolean free = waitMs <= 0 || waitMs > 2 * pauseMs;
        return free && store.compareAndSet(NEXT_BUILD, claim, RowKey.numbers(now + pauseMs));
    }

    private <T> T read(RowKey key, T absent, Parser<T> parser) {
        return store.get(key).map(bytes -> RecordDecoder.parse(parser, bytes)).orElse(absent);
    }
}
