package dev.perennial.internal.store.views;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoredRow;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The sites as the schedulers last reported them, at most a few seconds ago. */
public final class SiteDirectory {
    /** How many of a site's latest events are kept beside it. */
    public static final int RECENT_CHANGES = 50;

    // A million sites then make groups of about 10 MB, and a page of the listing costs this many reads.
    private static final int GROUPS = 16;

    private static final int SITES_PER_READ = 500;

    private final RowStore store;

    public SiteDirectory(RowStore store) {
        this.store = store;
    }

    public Optional<SiteStatus> get(String host) {
        return store.get(keyOf(host)).map(bytes -> RecordDecoder.parse(SiteStatus.parser(), bytes));
    }

    /** Up to {@code limit} sites in the order of their names, from {@code firstHost} (inclusive; may be empty). */
    public List<SiteStatus> list(String firstHost, int limit) {
        return IntStream.range(0, GROUPS)
                .mapToObj(group -> store.scan(key(group, firstHost), limit))
                .flatMap(List::stream)
                .sorted(Comparator.comparing(StoredRow::row, ByteString.unsignedLexicographicalComparator()))
                .limit(limit)
                .map(row -> RecordDecoder.parse(SiteStatus.parser(), row.value()))
                .toList();
    }

    /** Newest first, with only the beginning of their text. */
    public List<ChangeEvent> recentChanges(String host) {
        return store.scan(changeKey(host, 0), RECENT_CHANGES).stream()
                // A purge leaves empty rows.
                .filter(row -> !row.value().isEmpty())
                .map(row -> RecordDecoder.parse(ChangeEvent.parser(), row.value()))
                .sorted(Comparator.comparingLong(ChangeEvent::getTimeMs).reversed())
                .toList();
    }

    public static RowKey keyOf(String host) {
        return key(
                Math.floorMod(Hashing.murmur3_32_fixed().hashString(host, UTF_8).asInt(), GROUPS), host);
    }

    /** Where a site's event of this number goes, taking the place of an old one. */
    public static RowKey changeKey(String host, long number) {
        return new RowKey(
                StoreTable.SITE_CHANGES, ByteString.copyFromUtf8(host), RowKey.numbers(number % RECENT_CHANGES));
    }

    private static RowKey key(int group, String host) {
        return new RowKey(StoreTable.SITE_STATUS, RowKey.numbers(group), ByteString.copyFromUtf8(host));
    }

    /** Every site, read as the stream is consumed. */
    public Stream<SiteStatus> all() {
        return Stream.iterate(
                        list("", SITES_PER_READ),
                        batch -> !batch.isEmpty(),
                        batch -> list(batch.get(batch.size() - 1).getHost() + "\0", SITES_PER_READ))
                .flatMap(List::stream);
    }
}
