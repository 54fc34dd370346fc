package dev.perennial.internal.admin.removal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.CrawlSources;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.admin.feed.ChangeView;
import dev.perennial.internal.admin.page.VersionQueries;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.archive.storage.DirectoryArchiveStore;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.bus.embedded.EmbeddedBus;
import dev.perennial.internal.core.collection.CollectionFlags;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.control.CollectionLog;
import dev.perennial.internal.store.control.ControlStore;
import dev.perennial.internal.store.control.RowControlStore;
import dev.perennial.internal.store.views.UrlIndex;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.zip.GZIPInputStream;

/** WARC files, a version index and a change log, written as a crawl would. Each visit is an hour after the last. */
final class SmallArchive implements AutoCloseable {
    final RowStore store = new MemoryStore();
    final MessageBus bus = new EmbeddedBus(store);
    final ArchiveStore archive;
    final CrawlAdmin admin;
    final InstantSource clock = () -> Instant.ofEpochMilli(this.nowMs);

    private final Path directory;
    private final ArchiveWriter writer;
    private final WarcRecords records = new WarcRecords(new SplittableRandom(15));
    private final Map<String, PageState> pages = new HashMap<>();
    private long nowMs = 1_770_000_000_000L;

    SmallArchive(Path directory) {
        this.directory = directory;
        archive = new DirectoryArchiveStore(directory);
        writer = archive.openWriter(new ArchiveConfig(4_000, Duration.ofDays(99)), clock);
        ControlStore control = new RowControlStore(store);
        CollectionLog collections = new CollectionLog(
                control, new CollectionFlags(List.of(), Set.of(), Settings.DEFAULTS, setting -> true, false), clock);
        admin = CrawlAdmin.of(new CrawlSources(bus, store, control, archive, false, collections, clock));
    }

    void version(String url, String body) {
        redirectedVersion(url, "", body);
    }

    void redirectedVersion(String url, String target, String body) {
        nowMs += 3_600_000;
        List<Exchange> exchanges = new ArrayList<>();
        if (!target.isEmpty()) {
            exchanges.add(response(url, 302, ""));
        }
        exchanges.add(response(target.isEmpty() ? url : target, 200, body));
        List<Capture> captures = append(exchanges);
        Capture last = captures.get(captures.size() - 1);
        record(
                url,
                VisitStatus.VISIT_STATUS_CONTENT,
                captures,
                StoredResponse.newBuilder()
                        .setLocation(last.getLocation())
                        .setRecordId(last.getRecordId())
                        .setDateMs(nowMs)
                        .setTargetUrl(target)
                        .build());
        ChangeEvent event = ChangeEvent.newBuilder()
                .setId(body)
                .setUrl(url)
                .setFinalUrl(target)
                .setTimeMs(nowMs)
                .setTitle(body)
                .setArchived(last.getLocation())
                .build();
        bus.sendAll(List.of(new MessageEnvelope<>(Topic.CHANGES, url, event)));
    }

    void revisit(String url) {
        record(
                url,
                VisitStatus.VISIT_STATUS_NOT_MODIFIED,
                unindexedRevisit(url),
                pages.get(url).getStored());
    }

    /** What a crash between the parser and the estimator leaves. */
    List<Capture> unindexedRevisit(String url) {
        nowMs += 3_600_000;
        return append(List.of(
                records.notModified(exchange(url, 304, ""), url, pages.get(url).getStored())));
    }

    void unindexedVersion(String url, String body) {
        append(List.of(response(url, 200, body)));
    }

    /** As the parser does every second. */
    void rotate() {
        writer.finishIfOld();
    }

    /** The payloads of a page's versions, newest first. */
    List<String> bodies(String url) {
        return new VersionIndex(store)
                .versions(url, Long.MAX_VALUE)
                .map(visit -> admin.versions()
                        .response(new VersionQueries.Version(url, visit))
                        .payload()
                        .toStringUtf8())
                .toList();
    }

    List<String> eventTitles() {
        return admin.changes().open(Optional.empty(), ChangeFeed.Filter.ALL).next(99).changes().stream()
                .map(ChangeView::title)
                .toList();
    }

    String warcText() throws IOException {
        StringBuilder text = new StringBuilder();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*.warc.gz")) {
            for (Path file : files) {
                try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(Files.readAllBytes(file)))) {
                    text.append(new String(in.readAllBytes(), UTF_8));
                }
            }
        }
        return text.toString();
    }

    private Exchange response(String url, int status, String body) {
        return records.response(exchange(url, status, body), WarcRecords.digest(ByteString.copyFromUtf8(body)));
    }

    private HttpExchange exchange(String url, int status, String body) {
        return new HttpExchange(
                url,
                "/",
                nowMs,
                "",
                HttpHeaders.NONE,
                HttpResponse.of(status, HttpHeaders.NONE, ByteString.copyFromUtf8(body)));
    }

    private List<Capture> append(List<Exchange> exchanges) {
        Iterator<RecordLocation> locations = writer.append(exchanges).iterator();
        return exchanges.stream()
                .map(exchange -> exchange.getCapture().toBuilder()
                        .setLocation(locations.next())
                        .build())
                .toList();
    }

    private void record(String url, VisitStatus status, List<Capture> captures, StoredResponse content) {
        store.write(List.of(new StoreWrite.Put(
                UrlIndex.keyOf(PageUrls.hostOf(url), url),
                KnownUrl.newBuilder().setDiscoveredMs(1).build().toByteString(),
                1)));
        PageState before =
                pages.getOrDefault(url, PageState.newBuilder().setUrl(url).build());
        PageState after = before.toBuilder()
                .setStored(content)
                .setPresence(Presence.PRESENCE_LIVE)
                .setObservedMs(nowMs)
                .setDueMs(nowMs + 1)
                .build();
        Fetch fetch = Fetch.newBuilder()
                .setTimeMs(nowMs)
                .setStatus(status)
                .setFinalUrl(content.getTargetUrl())
                .build();
        Visit visit = Visit.newBuilder()
                .setFetch(fetch)
                .addAllCaptures(captures)
                .setContent(content)
                .build();
        new VersionIndex(store)
                .record(List.of(new VersionIndex.Entry(
                        before,
                        visit,
                        LatestVisit.newBuilder().setPage(after).setFetch(fetch).build())));
        pages.put(
                url, after.toBuilder().setGeneration(after.getGeneration() + 1).build());
    }

    @Override
    public void close() {
        writer.close();
        bus.close();
    }
}
