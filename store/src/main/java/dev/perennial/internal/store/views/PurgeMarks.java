package dev.perennial.internal.store.views;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Lists;
import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Purge;
import dev.perennial.internal.proto.PurgeMark;
import dev.perennial.internal.proto.SiteKnowledge;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import java.time.InstantSource;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which pages and sites were purged, and up to when. The marks stay for good, since Kafka cannot delete an event and a
 * visit may be delivered late. A crawl that never had a purge pays one small read for them. Safe for use by several
 * threads.
 */
public final class PurgeMarks {
    private static final RowKey ANY = RowKey.of(StoreTable.META, "purged", "any");

    private final RowStore store;
    private final BooleanSupplier any;

    /** Sees every mark that has been written. */
    public PurgeMarks(RowStore store) {
        this(store, () -> store.get(ANY).isPresent());
    }

    private PurgeMarks(RowStore store, BooleanSupplier any) {
        this.store = store;
        this.any = any;
    }

    /** For the roles. It may take a second to notice a crawl's first purge. */
    public static PurgeMarks following(RowStore store, InstantSource clock) {
        Supplier<Boolean> exists = () -> store.get(ANY).isPresent();
        return new PurgeMarks(store, new VersionedCache<>(exists, exists, clock)::get);
    }

    public void put(List<Purge> purges, PurgeMark mark) {
        Set<RowKey> keys = new LinkedHashSet<>(List.of(ANY));
        for (Purge purge : purges) {
            keys.add(purge.getWholeSite() ? siteKey(purge.getHost()) : hasPagesKey(purge.getHost()));
            purge.getUrlsList().forEach(url -> keys.add(pageKey(url)));
        }
        store.write(keys.stream()
                .map(key -> new StoreWrite.Put(key, mark.toByteString(), mark.getUntilMs()))
                .toList());
    }

    /** By URL, for those that were purged alone or with their site: the later of the two marks. */
    public Map<String, PurgeMark> getAll(Collection<String> urls) {
        if (!any.getAsBoolean()) {
            return Map.of();
        }
        Map<String, String> hosts = urls.stream().distinct().collect(Collectors.toMap(url -> url, PageUrls::hostOf));
        Map<RowKey, ByteString> ofHosts = store.getAll(hosts.values().stream()
                .distinct()
                .flatMap(host -> Stream.of(siteKey(host), hasPagesKey(host)))
                .toList());
        Map<String, RowKey> pageKeys = new HashMap<>();
        hosts.forEach((url, host) -> {
            if (ofHosts.containsKey(hasPagesKey(host))) {
                pageKeys.put(url, pageKey(url));
            }
        });
        Map<RowKey, ByteString> ofPages = store.getAll(pageKeys.values());
        Map<String, PurgeMark> marks = new HashMap<>();
        hosts.forEach((url, host) -> Stream.of(
                        Optional.ofNullable(ofHosts.get(siteKey(host))),
                        Optional.ofNullable(pageKeys.get(url)).map(ofPages::get))
                .flatMap(Optional::stream)
                .map(bytes -> RecordDecoder.parse(PurgeMark.parser(), bytes))
                .max(Comparator.comparingLong(PurgeMark::getNumber))
                .ifPresent(mark -> marks.put(url, mark)));
        return marks;
    }

    /** Tells which of these events are of a purged page, or of a redirect to one. */
    public Predicate<ChangeEvent> purgedAmong(List<ChangeEvent> events) {
        Map<String, PurgeMark> marks =
                getAll(events.stream().flatMap(PurgeMarks::urlsOf).toList());
        return event -> event.getUrl().isEmpty()
                || urlsOf(event)
                        .map(marks::get)
                        .anyMatch(mark -> mark != null && event.getTimeMs() <= mark.getUntilMs());
    }

    /**
     * Leaves out the visits of purged pages that were granted before their scheduler had confirmed the purge. Any later
     * visit is of a page that a seed has brought back. No clock is involved.
     */
    public <T> List<T> withoutPurgedVisits(
            List<T> visits, Function<T, PageState> page, Function<T, SiteKnowledge> site) {
        Map<String, PurgeMark> marks =
                getAll(Lists.transform(visits, visit -> page.apply(visit).getUrl()));
        if (marks.isEmpty()) {
            return visits;
        }
        return visits.stream()
                .filter(visit -> marks.getOrDefault(page.apply(visit).getUrl(), PurgeMark.getDefaultInstance())
                                .getNumber()
                        <= site.apply(visit).getConfirmedPurge())
                .toList();
    }

    private static Stream<String> urlsOf(ChangeEvent event) {
        return Stream.of(event.getUrl(), event.getFinalUrl()).filter(url -> !url.isEmpty());
    }

    private static RowKey siteKey(String host) {
        return RowKey.of(StoreTable.META, "purged sites", host);
    }

    private static RowKey hasPagesKey(String host) {
        return RowKey.of(StoreTable.META, "purged pages", host);
    }

    private static RowKey pageKey(String url) {
        return new RowKey(
                StoreTable.META,
                ByteString.copyFromUtf8("purged pages " + PageUrls.hostOf(url)),
                ByteString.copyFrom(Hashing.sha256().hashString(url, UTF_8).asBytes(), 0, 16));
    }
}
