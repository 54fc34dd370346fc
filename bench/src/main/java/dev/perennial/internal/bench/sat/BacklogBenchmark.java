package dev.perennial.internal.bench.sat;

import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.LiveVisit;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.partition.PartitionLimits;
import dev.perennial.internal.scheduler.partition.PartitionPlacement;
import dev.perennial.internal.scheduler.partition.PartitionScheduler;
import dev.perennial.internal.scheduler.partition.StepInputs;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.rocksdb.RocksStore;
import dev.perennial.internal.store.views.StatusRows;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Floods a whole scheduler partition on RocksDB with new URLs while it keeps one page on a two-second interval, and
 * reports the heap and how late that page was. Visits are answered at once, without a network. See docs/benchmarks.md.
 */
public final class BacklogBenchmark {
    private static final String WATCHED = "https://news.example/";
    private static final long WATCHED_INTERVAL_MS = 2_000;
    private static final int LINKS_PER_STEP = 2_000;
    private static final Duration DRAIN = Duration.ofSeconds(15);

    private final Settings settings = Settings.DEFAULTS
            .with(CrawlSettings.MIN_INTERVAL, "1s")
            .with(ScopeSettings.SCOPE, "any")
            .with(ScopeSettings.MAX_PAGES_PER_SITE, "100000000");
    private final RevisitPolicy policy = new RevisitPolicy(RevisitConfig.from(settings));
    private final StepInputs inputs = new StepInputs(
            new FetchPrice(1_000), Double.POSITIVE_INFINITY, PartitionLimits.of(SchedulerConfig.from(settings), 1));
    private final InstantSource clock = InstantSource.system();
    private final PartitionScheduler partition;
    private List<MessageDelivery<SchedulerMessage>> inbox = new ArrayList<>();
    private long offset;
    private long visits;
    private long watchedVisits;
    private long worstLateness;

    private BacklogBenchmark(RowStore store) {
        partition = PartitionScheduler.open(
                store,
                envelopes -> envelopes.forEach(this::answer),
                SchedulerConfig.from(settings),
                CollectionSource.of(settings),
                new PartitionPlacement(0, 1, true, true),
                clock);
    }

    /** Arguments: an empty directory, the number of sites, and the number of URLs on each. */
    public static void main(String[] args) {
        if (args.length != 3) {
            System.err.println("usage: sat.BacklogBenchmark DIR SITES URLS_PER_SITE");
            System.exit(2);
        }
        try (RowStore store = RocksStore.open(Path.of(args[0]))) {
            new BacklogBenchmark(store)
                    .run(Integer.parseInt(args[1]), Integer.parseInt(args[2]), new StatusRows(store));
        }
    }

    private void run(int sites, int urlsPerSite, StatusRows statusRows) {
        post(SchedulerMessage.newBuilder()
                .setLinks(Links.newBuilder()
                        .setHost("news.example")
                        .addLinks(Link.newBuilder().setUrl(WATCHED).setFixedIntervalMs(WATCHED_INTERVAL_MS))));
        long began = clock.millis();
        int unread = 0;
        for (int site = 0; site < sites; site++) {
            String host = "site" + site + ".example";
            for (int first = 0; first < urlsPerSite; first += LINKS_PER_STEP) {
                Links.Builder links = Links.newBuilder().setHost(host);
                IntStream.range(first, Math.min(first + LINKS_PER_STEP, urlsPerSite))
                        .forEach(page ->
                                links.addLinksBuilder().setUrl("https://" + host + "/articles/" + page + ".html"));
                post(SchedulerMessage.newBuilder().setLinks(links));
                unread += links.getLinksCount();
                if (unread >= LINKS_PER_STEP) {
                    step();
                    unread = 0;
                }
            }
        }
        long filled = clock.millis();
        while (clock.millis() - filled < DRAIN.toMillis()) {
            step();
        }
        System.gc();
        Totals totals = statusRows.all().get(0).getTotals();
        System.out.printf(
                "%,d pages on %,d sites admitted in %.0f s; %,d visits; %,d still waiting; %d MB of heap in use; the watched page was at most %d ms late in %d visits%n",
                totals.getPages(),
                totals.getSites(),
                (filled - began) / 1e3,
                visits,
                totals.getUnfetched(),
                (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 20,
                worstLateness,
                watchedVisits);
        partition.stop(inputs.limits());
    }

    private void step() {
        List<MessageDelivery<SchedulerMessage>> deliveries = inbox;
        inbox = new ArrayList<>();
        partition.step(deliveries, inputs);
    }

    private void answer(MessageEnvelope<?> envelope) {
        if (!(envelope.message() instanceof FetchTask task)) {
            return;
        }
        long now = clock.millis();
        SiteReleased.Builder release = SiteReleased.newBuilder()
                .setHost(task.getHost())
                .setLeaseId(task.getLeaseId())
                .setFinishedMs(now)
                .setPagesDone(task.getPagesCount())
                .setRequests(task.getPagesCount() + task.getRobotsJobsCount());
        task.getRobotsJobsList()
                .forEach(job -> release.addRobotsBuilder().setJob(job).setRules(RobotsRules.getDefaultInstance()));
        post(SchedulerMessage.newBuilder().setReleased(release));
        for (PageState page : task.getPagesList()) {
            visits++;
            if (page.getUrl().equals(WATCHED) && watchedVisits++ > 0) {
                worstLateness = Math.max(worstLateness, now - page.getObservedMs() - WATCHED_INTERVAL_MS);
            }
            SiteModel model = task.getSite().getModel();
            PageState seen =
                    policy.observe(page, LiveVisit.of(now, false), model).page();
            post(SchedulerMessage.newBuilder()
                    .setOutcome(Outcome.newBuilder()
                            .setStatus(VisitStatus.VISIT_STATUS_CONTENT)
                            .setPage(policy.plan(
                                    seen, model, inputs.prices().priceOf(CrawlCollection.DEFAULT_ID), now))));
        }
    }

    private void post(SchedulerMessage.Builder message) {
        inbox.add(new MessageDelivery<>(0, offset++, message.build()));
    }
}
