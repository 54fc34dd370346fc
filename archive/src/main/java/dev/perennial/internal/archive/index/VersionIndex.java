package dev.perennial.internal.archive.index;

import static java.util.Objects.requireNonNull;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Iterators;
import com.google.common.collect.Streams;
import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Every visit by URL and time, and each URL's last visit. Writing takes no read and can be repeated: an old observation
 * that is delivered again cannot replace a newer one. See {@link VisitKeys} for the layout.
 */
public final class VersionIndex {
    private static final Comparator<Visit> NEWEST_FIRST =
            Comparator.comparingLong(VersionIndex::timeOf).reversed();

    /**
     * One visit to record.
     *
     * @param before the page as it was sent to be fetched, which is {@code Observation.page}
     */
    public record Entry(PageState before, Visit visit, LatestVisit latest) {}

    private final RowStore store;
    /** Rows of the directory of shards that are durable, and that most new pages would only write again. */
    private final Cache<RowKey, Boolean> listed =
            CacheBuilder.newBuilder().maximumSize(8_192).build();

    public VersionIndex(RowStore store) {
        this.store = store;
    }

    /** Returns once all entries are durable. */
    public void record(List<Entry> entries) {
        // In time order, so that a row which several entries share is written once, with the newest value.
        Map<RowKey, StoreWrite.Put> rows = new LinkedHashMap<>();
        entries.stream()
                .sorted(Comparator.comparingLong(entry -> timeOf(entry.visit())))
                .forEach(entry -> {
                    long version = Math.max(1, timeOf(entry.visit()));
                    rowsOf(entry).forEach((key, value) -> rows.put(key, new StoreWrite.Put(key, value, version)));
                    StoreWrite.Put latest = latestRow(entry);
                    rows.merge(latest.key(), latest, (one, other) -> one.version() > other.version() ? one : other);
                });
        rows.keySet().removeIf(key -> isDirectory(key) && listed.getIfPresent(key) != null);
        if (!rows.isEmpty()) {
            store.write(List.copyOf(rows.values()));
        }
        rows.keySet().stream().filter(VersionIndex::isDirectory).forEach(key -> listed.put(key, true));
    }

    /** A robots.txt is no page, so it has visits but no last visit. Each of them is a version. */
    public void recordRobots(List<Observation> fetches) {
        List<StoreWrite> rows = new ArrayList<>();
        for (Observation fetch : fetches) {
            VisitKeys keys = VisitKeys.of(fetch.getPage());
            long time = fetch.getFetch().getTimeMs();
            Visit.Builder visit = Visit.newBuilder().setFetch(fetch.getFetch()).addAllCaptures(fetch.getCapturesList());
            if (fetch.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT) {
                visit.setContent(storedResponse(fetch.getCaptures(fetch.getCapturesCount() - 1), fetch.getFetch()));
            }
            rows.add(new StoreWrite.Put(
                    keys.inMainGroup(VisitKeys.Series.VERSIONS, time),
                    visit.build().toByteString(),
                    time));
            rows.add(new StoreWrite.Put(keys.robotsMarker(), ByteString.EMPTY, time));
            rows.add(new StoreWrite.Put(ArchivedUrls.directoryKey(keys.shard()), ByteString.EMPTY, time));
        }
        if (!rows.isEmpty()) {
            store.write(rows);
        }
    }

    /** The response that a fetch ended with. */
    public static StoredResponse storedResponse(Capture capture, Fetch fetch) {
        return StoredResponse.newBuilder()
                .setLocation(capture.getLocation())
                .setRecordId(capture.getRecordId())
                .setDateMs(capture.getDateMs())
                .setPayloadDigest(capture.getPayloadDigest())
                .setTargetUrl(fetch.getFinalUrl())
                .build();
    }

    private static boolean isDirectory(RowKey key) {
        return key.table() == StoreTable.SHELVES;
    }

    /**
     * Ordered by generation, since the scheduler resumes a page from this row and fetchers' clocks differ. Two visits at
     * one generation tie, and the scheduler then keeps the one that it accepted in the URL index.
     */
    private static StoreWrite.Put latestRow(Entry entry) {
        PageState page = entry.before();
        return new StoreWrite.Put(VisitKeys.of(page).latest(), entry.latest().toByteString(), page.getGeneration() + 1);
    }

    private static Map<RowKey, ByteString> rowsOf(Entry entry) {
        VisitKeys keys = VisitKeys.of(entry.before());
        Visit visit = entry.visit();
        long time = timeOf(visit);
        VisitKeys.Series series = isVersion(entry) ? VisitKeys.Series.VERSIONS : VisitKeys.Series.OTHERS;
        Map<RowKey, ByteString> rows = new LinkedHashMap<>();

        if (isRare(entry)) {
            rows.put(keys.inMainGroup(series, time), visit.toByteString());
        } else {
            VisitKeys.TimeSpan span =
                    VisitKeys.TimeSpan.forGap(time - entry.before().getObservedMs());
            rows.put(keys.inSpanGroup(span, series, time), visit.toByteString());
            rows.put(keys.spanMarker(span, series, time), ByteString.EMPTY);
        }
        String target = visit.getFetch().getFinalUrl();
        if (!target.isEmpty() && series == VisitKeys.Series.VERSIONS) {
            rows.put(VisitKeys.redirectSource(target), ByteString.copyFromUtf8(keys.url()));
        }
        if (entry.before().getObservedMs() == 0 && visit.getCapturesCount() > 0) {
            rows.put(ArchivedUrls.directoryKey(keys.shard()), ByteString.EMPTY);
        }
        return rows;
    }

    private static boolean isVersion(Entry entry) {
        Presence presence = entry.before().getPresence();
        if (entry.visit().getUnconfirmed()) {
            return false;
        }
        if (entry.latest().getPage().hasHiccup() && entry.latest().getPage().getPresence() == Presence.PRESENCE_GONE) {
            return presence != Presence.PRESENCE_GONE;
        }
        return switch (entry.visit().getFetch().getStatus()) {
            case VISIT_STATUS_CONTENT -> true;
            case VISIT_STATUS_IDENTICAL, VISIT_STATUS_NOT_MODIFIED -> presence != Presence.PRESENCE_LIVE;
            case VISIT_STATUS_GONE -> presence != Presence.PRESENCE_GONE;
            case VISIT_STATUS_REDIRECT -> presence != Presence.PRESENCE_MOVED;
            default -> entry.visit().getChange() != ChangeKind.CHANGE_KIND_UNSPECIFIED;
        };
    }

    /** Failed visits are never rare, because they do not move the time that would show how often they come. */
    private static boolean isRare(Entry entry) {
        long observed = entry.latest().getPage().getObservedMs();
        return entry.before().getDueMs() == 0 || observed - entry.before().getObservedMs() >= VisitKeys.RARE_GAP_MS;
    }

    public Optional<LatestVisit> latest(String url) {
        return Optional.ofNullable(latest(List.of(url)).get(url));
    }

    /** By URL, for those that have been visited. */
    public Map<String, LatestVisit> latest(Collection<String> urls) {
        Map<RowKey, String> byKey = new HashMap<>();
        Map<String, KnownUrl> known = new UrlIndex(store).getAll(urls);
        urls.forEach(url -> byKey.put(new VisitKeys(IndexShard.of(url, known), url).latest(), url));
        Map<String, LatestVisit> found = new HashMap<>();
        store.getAll(byKey.keySet())
                .forEach((key, bytes) ->
                        found.put(requireNonNull(byKey.get(key)), RecordDecoder.parse(LatestVisit.parser(), bytes)));
        return found;
    }

    /** The page whose redirects within its origin last led to this URL. Its visits hold this URL's captures. */
    public Optional<String> redirectSource(String url) {
        return store.get(VisitKeys.redirectSource(url))
                .filter(source -> !source.isEmpty())
                .map(ByteString::toStringUtf8);
    }

    /** Whether any page's redirects ever led to this URL, even one that has been purged. */
    public boolean wasRedirectTarget(String url) {
        return store.get(VisitKeys.redirectSource(url)).isPresent();
    }

    /** The visits up to a moment (inclusive), newest first, read as the stream is consumed. */
    public Stream<Visit> visits(String url, long untilMs) {
        return read(url, untilMs, VisitKeys.Series.values());
    }

    /**
     * Like {@link #visits}, but only those at which the page showed other bytes, went away or came back. The cost does
     * not depend on the number of visits in between.
     */
    public Stream<Visit> versions(String url, long untilMs) {
        return read(url, untilMs, VisitKeys.Series.VERSIONS);
    }

    /** What the page was known to be at a moment. */
    public Optional<Visit> versionAt(String url, long timeMs) {
        return versions(url, timeMs).findFirst();
    }

    /** The versions from a moment (inclusive) on, oldest first. */
    public Stream<Visit> versionsFrom(String url, long fromMs) {
        return Streams.stream(Iterators.mergeSorted(
                new VisitSeriesReader(store, keysOf(url), VisitKeys.Series.VERSIONS, true).from(fromMs),
                NEWEST_FIRST.reversed()));
    }

    private Stream<Visit> read(String url, long untilMs, VisitKeys.Series... allSeries) {
        List<Iterator<Visit>> parts = new ArrayList<>();
        if (untilMs >= 0) {
            VisitKeys keys = keysOf(url);
            for (VisitKeys.Series series : allSeries) {
                parts.addAll(new VisitSeriesReader(store, keys, series, false).from(untilMs));
            }
        }
        return Streams.stream(Iterators.mergeSorted(parts, NEWEST_FIRST));
    }

    private VisitKeys keysOf(String url) {
        return new VisitKeys(IndexShard.lookUp(store, url), url);
    }

    private static long timeOf(Visit visit) {
        return visit.getFetch().getTimeMs();
    }
}
