package dev.perennial.internal.simulator.crawl;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.estimator.Estimator;
import dev.perennial.internal.estimator.EstimatorCollectionConfig;
import dev.perennial.internal.fetcher.FetcherCollectionConfig;
import dev.perennial.internal.fetcher.FetcherConfig;
import dev.perennial.internal.fetcher.lease.Reply;
import dev.perennial.internal.fetcher.lease.Request;
import dev.perennial.internal.fetcher.lease.RequestRules;
import dev.perennial.internal.parser.Parser;
import dev.perennial.internal.parser.ParserCollectionConfig;
import dev.perennial.internal.parser.QueryScorer;
import dev.perennial.internal.policy.Plan;
import dev.perennial.internal.policy.PricingConfig;
import dev.perennial.internal.policy.SharedPlan;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.partition.Limits;
import dev.perennial.internal.scheduler.partition.Partition;
import dev.perennial.internal.scheduler.partition.Placement;
import dev.perennial.internal.scheduler.partition.Steering;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Followed;
import dev.perennial.internal.store.views.Statuses;
import dev.perennial.internal.store.views.StoredQueries;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** A whole crawl in virtual time: the schedulers, fetcher, parser and estimator as they ship, over memory. */
public final class VirtualCrawl implements Outlet, InstantSource {
    private static final long REQUEST_MS = 20;
    private static final long HOP_MS = 5;

    private final Timeline timeline = new Timeline();
    private final Store store = new MemoryStore();
    private final RandomGenerator random = new SplittableRandom(1);
    private final List<Scheduler> schedulers = new ArrayList<>();
    private final VirtualWeb web;
    private final RequestRules fetching;
    private final Parser parser;
    private final Estimator estimator;
    private final SharedPlan plan;
    private final Limits limits;
    private final long grainMs;
    private final Followed<QueriesVersion> queries = new StoredQueries(store).followVersion(this);
    private Consumer<Envelope<?>> watcher = envelope -> {};

    public VirtualCrawl(Settings settings, int partitions, VirtualWeb web) {
        this(settings, partitions, web, Duration.ofMillis(1));
    }

    /** For months of crawling: a scheduler's timers go off, and the price is solved, only once in each {@code grain}. */
    public VirtualCrawl(Settings settings, int partitions, VirtualWeb web, Duration grain) {
        this.web = web;
        grainMs = grain.toMillis();
        InstantSource pricing = () -> Instant.ofEpochMilli(millis() - millis() % grainMs);
        Statuses statuses = new Statuses(store);
        statuses.setControls(
                Controls.newBuilder()
                        .setBudgetPerSecond(settings.get(CrawlSettings.BUDGET).orElse(0.0))
                        .build(),
                instant());
        fetching = FetcherCollectionConfig.from(settings).requestRules(FetcherConfig.from(settings));
        parser = new Parser(
                new MemoryArchive(), QueryScorer.following(store, this), ParserCollectionConfig.from(settings), this);
        estimator = new Estimator(store, EstimatorCollectionConfig.from(settings), pricing);
        plan = new SharedPlan(PricingConfig.from(settings), statuses::all, statuses::controls, pricing);
        limits = Limits.of(SchedulerConfig.from(settings), partitions);
        for (int number = 0; number < partitions; number++) {
            schedulers.add(new Scheduler(
                    number,
                    Partition.open(
                            store,
                            this,
                            SchedulerConfig.from(settings),
                            SchedulerCollectionConfig.from(settings),
                            new Placement(number, partitions, true, false),
                            this)));
        }
        schedulers.forEach(scheduler -> scheduler.wakeIn(0));
    }

    public void seed(List<String> urls) {
        sendAll(Envelope.toOwnersOf(urls.stream()
                .map(url -> Link.newBuilder()
                        .setUrl(url)
                        .setRole(PageRole.PAGE_ROLE_SEED)
                        .build())
                .toList()));
    }

    public void run(Duration time) {
        timeline.pass(time.toMillis());
    }

    /** Shows every message from now on as it is sent. */
    public void watch(Consumer<Envelope<?>> newWatcher) {
        watcher = newWatcher;
    }

    public Plan plan() {
        return plan.current();
    }

    public Store store() {
        return store;
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(timeline.now());
    }

    @Override
    public void sendAll(List<? extends Envelope<?>> envelopes) {
        for (Envelope<?> envelope : envelopes) {
            watcher.accept(envelope);
            timeline.after(HOP_MS, () -> deliver(envelope));
        }
    }

    private void deliver(Envelope<?> envelope) {
        if (envelope.message() instanceof SchedulerMessage message) {
            schedulers.get(envelope.partition(schedulers.size())).receive(message);
        } else if (envelope.message() instanceof FetchTask task) {
            new VirtualLease(task, fetching, random, timeline, new Fetcher()).proceed();
        } else if (envelope.message() instanceof FetchResult result) {
            parser.handle(List.of(result), this);
        } else if (envelope.message() instanceof Observation observation) {
            estimator.handle(List.of(observation), this);
        }
    }

    private final class Fetcher implements VirtualLease.Fetcher {
        @Override
        public long millis() {
            return timeline.now();
        }

        @Override
        public void sendAll(List<? extends Envelope<?>> envelopes) {
            VirtualCrawl.this.sendAll(envelopes);
        }

        @Override
        public void request(Request request, Consumer<Reply> then) {
            HttpResponse response = web.answer(request.url(), request.headers(), millis());
            timeline.after(REQUEST_MS, () -> then.accept(new Reply.Answered(response, "")));
        }
    }

    private final class Scheduler {
        private final int number;
        private final Partition partition;
        private final List<Delivery<SchedulerMessage>> inbox = new ArrayList<>();
        private long offset;
        private long alarm;

        Scheduler(int number, Partition partition) {
            this.number = number;
            this.partition = partition;
        }

        void receive(SchedulerMessage message) {
            inbox.add(new Delivery<>(number, offset++, message));
            wakeIn(0);
        }

        void wakeIn(long millis) {
            long latest = ++alarm;
            timeline.after(millis, () -> {
                if (alarm == latest) {
                    step();
                }
            });
        }

        private void step() {
            Plan current = plan.current();
            partition.step(
                    inbox,
                    new Steering(
                            current.price(),
                            current.shareOf(number),
                            limits,
                            current.splitOf(number),
                            queries.get().getEra()));
            inbox.clear();
            long next = Math.max(millis() + 1, partition.nextStep(limits));
            wakeIn(next - millis() + (next - millis() <= HOP_MS ? 0 : Math.floorMod(-next, grainMs)));
        }
    }
}
