package dev.perennial.internal.bench.console;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import dev.perennial.internal.archive.index.IndexShard;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.archive.storage.ArchiveWriter;
import dev.perennial.internal.archive.warc.HttpExchange;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.archive.warc.WarcRecords;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.LiveVisit;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.budget.DemandCounter;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Demand;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StatusRows;
import dev.perennial.internal.store.views.UrlIndex;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes what the console reads of a large crawl, without crawling: a visit, a row of the URL index and an event for each
 * page, the sites and the partitions' reports. One more page was visited every minute for a year and changed daily.
 */
record LargeCrawlFixture(CrawlBackend backend, int pages, int sites) {
    static final String BUSY_PAGE = "https://busy.example/";
    private static final int BATCH = 2_000;
    private static final long MINUTE_MS = 60_000;
    private static final int MINUTES_A_DAY = 1_440;

    String host(int page) {
        return "site-" + page % sites + ".example";
    }

    String url(int page) {
        return "https://" + host(page) + "/articles/2026/number-" + page + ".html";
    }

    /** The pages are assigned to the sites in turn, and each site fills its index shards in that order. */
    private int indexShard(int page) {
        return page / sites / IndexShard.PAGES;
    }

    void fill() {
        long now = Instant.now().toEpochMilli();
        for (int first = 0; first < pages; first += BATCH) {
            addPages(first, Math.min(pages, first + BATCH), now);
        }
        try (ArchiveWriter files =
                backend.archive().openWriter(ArchiveConfig.from(Settings.DEFAULTS), InstantSource.system())) {
            addBusyPage(files, now);
        }
        addReports(now);
    }

    private void addPages(int from, int to, long now) {
        List<VersionIndex.Entry> visits = new ArrayList<>();
        List<StoreWrite> rows = new ArrayList<>();
        List<MessageEnvelope<ChangeEvent>> events = new ArrayList<>();
        for (int page = from; page < to; page++) {
            long time = now - 1000L * (pages - page);
            String url = url(page);
            visits.add(entry(url, indexShard(page), 0, visit(time, VisitStatus.VISIT_STATUS_CONTENT)));
            rows.add(put(
                    UrlIndex.keyOf(host(page), url),
                    KnownUrl.newBuilder()
                            .setDiscoveredMs(time)
                            .setShelf(indexShard(page))
                            .build()));
            if (page < sites) {
                rows.add(put(
                        SiteDirectory.keyOf(host(page)),
                        SiteStatus.newBuilder()
                                .setHost(host(page))
                                .setPages(pages / sites)
                                .build()));
            }
            events.add(new MessageEnvelope<>(
                    Topic.CHANGES,
                    "",
                    ChangeEvent.newBuilder()
                            .setId("event-" + page)
                            .setUrl(url)
                            .setTimeMs(time)
                            .setKind(ChangeKind.CHANGE_KIND_CHANGED)
                            .addAdded("A sentence that was added to page " + page + ".")
                            .build()));
        }
        new VersionIndex(backend.store()).record(visits);
        backend.store().write(rows);
        backend.bus().sendAll(events);
    }

    private void addBusyPage(ArchiveWriter files, long now) {
        WarcRecords records = new WarcRecords(new Random(6));
        long previous = 0;
        for (int day = 365; day > 0; day--) {
            long start = now - MINUTE_MS * MINUTES_A_DAY * day;
            ByteString html = article(day);
            HttpResponse response = HttpResponse.of(200, HttpHeaders.of("Content-Type", "text/html"), html);
            Exchange exchange = records.response(
                    new HttpExchange(BUSY_PAGE, "/", start, "", HttpHeaders.NONE, response), WarcRecords.digest(html));
            StoredResponse stored = StoredResponse.newBuilder()
                    .setLocation(files.append(List.of(exchange)).get(0))
                    .build();
            List<VersionIndex.Entry> visits = new ArrayList<>();
            for (int minute = 0; minute < MINUTES_A_DAY; minute++) {
                long time = start + minute * MINUTE_MS;
                VisitStatus status =
                        minute == 0 ? VisitStatus.VISIT_STATUS_CONTENT : VisitStatus.VISIT_STATUS_NOT_MODIFIED;
                visits.add(entry(BUSY_PAGE, 0, previous, visit(time, status).setContent(stored)));
                previous = time;
            }
            new VersionIndex(backend.store()).record(visits);
        }
    }

    /** About 27 KB, of which every tenth paragraph changes daily. */
    private static ByteString article(int day) {
        return ByteString.copyFromUtf8(IntStream.range(0, 100)
                .mapToObj(i -> "<p>" + ("Paragraph " + i + " has several words. ").repeat(9) + (i % 10 == 0 ? day : 0))
                .collect(Collectors.joining()));
    }

    /** The demand comes from the real policy, over pages with many different histories. */
    private void addReports(long now) {
        int partitions = backend.bus().partitions(Topic.INBOX);
        RevisitPolicy policy = new RevisitPolicy(RevisitConfig.from(Settings.DEFAULTS));
        SiteModel site = SiteModel.getDefaultInstance();
        DemandCounter demand = DemandCounter.from(Demand.getDefaultInstance());
        Random random = new Random(6);
        int histories = 1_000;
        for (int i = 0; i < histories; i++) {
            PageState page =
                    policy.admit(PageState.newBuilder().setUrl(url(i)).build(), Hint.getDefaultInstance(), now);
            long gap = MINUTE_MS << random.nextInt(16);
            for (int visit = 10; visit >= 0; visit--) {
                page = policy.observe(page, LiveVisit.of(now - visit * gap, random.nextInt(histories) < i), site)
                        .page();
            }
            int bin = policy.plan(page, site, FetchPrice.DEFAULT, now).getDemandBin();
            IntStream.range(0, Math.max(1, pages / histories / partitions)).forEach(copy -> demand.move(0, bin));
        }
        for (int partition = 0; partition < partitions; partition++) {
            PartitionStatus report = PartitionStatus.newBuilder()
                    .setPartition(partition)
                    .setReportedMs(now)
                    .setDemand(demand.toProto())
                    .setTotals(Totals.newBuilder().setPages(pages / partitions).setSites(sites / partitions))
                    .build();
            backend.store().write(List.of(put(StatusRows.keyOf(partition), report)));
        }
    }

    private static Visit.Builder visit(long time, VisitStatus status) {
        return Visit.newBuilder()
                .setFetch(Fetch.newBuilder().setTimeMs(time).setStatus(status).setHttpStatus(200))
                .addCaptures(Capture.newBuilder().setDateMs(time).setMediaType("text/html"))
                .setTitle("A title of ordinary length");
    }

    private static VersionIndex.Entry entry(String url, int indexShard, long previous, Visit.Builder visit) {
        PageState before = PageState.newBuilder()
                .setUrl(url)
                .setShelf(indexShard)
                .setObservedMs(previous)
                .setDueMs(previous)
                .setPresence(Presence.PRESENCE_LIVE)
                .build();
        LatestVisit latest = LatestVisit.newBuilder()
                .setPage(before.toBuilder().setObservedMs(visit.getFetch().getTimeMs()))
                .setFetch(visit.getFetch())
                .setTitle(visit.getTitle())
                .build();
        return new VersionIndex.Entry(before, visit.build(), latest);
    }

    private static StoreWrite put(RowKey key, MessageLite value) {
        return new StoreWrite.Put(key, value.toByteString(), 1);
    }
}
