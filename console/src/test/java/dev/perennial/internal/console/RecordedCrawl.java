package dev.perennial.internal.console;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.CrawlSources;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.archive.storage.DirectoryArchiveStore;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.bus.embedded.EmbeddedBus;
import dev.perennial.internal.core.collection.CollectionFlags;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.fetcher.FetcherSettings;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.runtime.StoredCollections;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.control.CollectionLog;
import dev.perennial.internal.store.control.ControlStore;
import dev.perennial.internal.store.control.RowControlStore;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StatusRows;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;

/** The store, bus and archive of a crawl, filled by a test instead of the services, at a fixed time. */
public final class RecordedCrawl implements AutoCloseable {
    public static final Instant NOW = Instant.parse("2026-03-01T12:00:00Z");

    /** That of every change. */
    public static final int PLACE = 7;

    public final MemoryStore store = new MemoryStore();
    public final EmbeddedBus bus = new EmbeddedBus(store);
    public final CrawlAdmin crawl;
    private final ArchiveWriter files;
    private final WarcRecords records = new WarcRecords(new Random(6));
    private final Map<String, PageState> pages = new HashMap<>();
    private long version;

    public RecordedCrawl(Path directory) {
        this(directory, RowControlStore::new);
    }

    public RecordedCrawl(Path directory, Function<MemoryStore, ControlStore> controlStore) {
        InstantSource clock = InstantSource.fixed(NOW);
        Settings settings = Settings.DEFAULTS.with(ScopeSettings.EXCLUDE, "/private/");
        ArchiveStore archive = new DirectoryArchiveStore(directory);
        files = archive.openWriter(ArchiveConfig.from(settings), clock);
        ControlStore control = controlStore.apply(store);
        CollectionLog collections = new CollectionLog(
                control,
                new CollectionFlags(
                        StoredCollections.SETTINGS,
                        Set.of(FetcherSettings.SITE_HEADER),
                        settings,
                        setting -> true,
                        false),
                clock);
        crawl = CrawlAdmin.of(new CrawlSources(bus, store, control, archive, false, collections, clock));
    }

    /** Archives and indexes a new version, and publishes its event. */
    public void version(String url, Instant time, String type, String body) {
        ByteString payload = ByteString.copyFromUtf8(body);
        HttpResponse response = HttpResponse.of(200, HttpHeaders.of("Content-Type", type), payload);
        Exchange exchange = records.response(
                new HttpExchange(url, "/", time.toEpochMilli(), "", HttpHeaders.NONE, response),
                WarcRecords.digest(payload));
        RecordLocation location = files.append(List.of(exchange)).get(0);
        ChangeKind kind = pages.containsKey(url) ? ChangeKind.CHANGE_KIND_CHANGED : ChangeKind.CHANGE_KIND_NEW;
        record(
                url,
                Visit.newBuilder()
                        .setFetch(fetch(time, VisitStatus.VISIT_STATUS_CONTENT).setHttpStatus(200))
                        .addCaptures(exchange.getCapture().toBuilder().setLocation(location))
                        .setContent(StoredResponse.newBuilder()
                                .setLocation(location)
                                .setPayloadDigest(WarcRecords.digest(payload)))
                        .addPlaces(PLACE)
                        .setChange(kind));
        publish(List.of(event(url, time).setKind(kind).setArchived(location).build()));
    }

    public void record(String url, Visit.Builder visit) {
        PageState before =
                pages.getOrDefault(url, PageState.newBuilder().setUrl(url).build());
        long time = visit.getFetch().getTimeMs();
        PageState after =
                before.toBuilder().setObservedMs(time).setDueMs(time + 1).build();
        pages.put(
                url, after.toBuilder().setGeneration(before.getGeneration() + 1).build());
        LatestVisit latest = LatestVisit.newBuilder()
                .setPage(after)
                .setFetch(visit.getFetch())
                .setNextVisitMs(time + 60_000)
                .setReason("It changes often.")
                .build();
        new VersionIndex(store).record(List.of(new VersionIndex.Entry(before, visit.build(), latest)));
    }

    public static Fetch.Builder fetch(Instant time, VisitStatus status) {
        return Fetch.newBuilder().setTimeMs(time.toEpochMilli()).setStatus(status);
    }

    public static ChangeEvent.Builder event(String url, Instant time) {
        return ChangeEvent.newBuilder()
                .setId(url + " " + time)
                .setUrl(url)
                .setTimeMs(time.toEpochMilli())
                .setKind(ChangeKind.CHANGE_KIND_CHANGED);
    }

    public void publish(List<ChangeEvent> events) {
        bus.sendAll(events.stream()
                .map(event -> new MessageEnvelope<>(Topic.CHANGES, "", event))
                .toList());
    }

    public void put(SiteStatus.Builder site) {
        put(SiteDirectory.keyOf(site.getHost()), site.build());
    }

    public void put(PartitionStatus.Builder status) {
        put(StatusRows.keyOf(status.getPartition()), status.build());
    }

    public void put(RowKey key, MessageLite value) {
        store.write(List.of(new StoreWrite.Put(key, value.toByteString(), ++version)));
    }

    @Override
    public void close() {
        files.close();
        bus.close();
    }
}
