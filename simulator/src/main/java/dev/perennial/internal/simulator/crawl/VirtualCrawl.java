package dev.perennial.internal.simulator.crawl;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.estimator.EstimatorStage;
import dev.perennial.internal.fetcher.FetcherCollectionConfig;
import dev.perennial.internal.fetcher.FetcherConfig;
import dev.perennial.internal.fetcher.lease.FetchReply;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import dev.perennial.internal.fetcher.lease.RequestRules;
import dev.perennial.internal.parser.ParserStage;
import dev.perennial.internal.parser.QueryScorer;
import dev.perennial.internal.policy.budget.BudgetPlan;
import dev.perennial.internal.policy.budget.CollectionPlans;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.partition.PartitionLimits;
import dev.perennial.internal.scheduler.partition.PartitionPlacement;
import dev.perennial.internal.scheduler.partition.PartitionScheduler;
import dev.perennial.internal.scheduler.partition.StepInputs;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.StatusRows;
import dev.perennial.internal.store.views.StoredQueries;
import dev.perennial.internal.store.views.VersionedCache;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** A whole crawl in virtual time: the schedulers, fetcher, parser and estimator as they ship, over memory. */
public final class VirtualCrawl implements MessageSender, InstantSource {
    private static final long REQUEST_MS = 20;
    private static final long BUS_LATENCY_MS = 5;

    private final VirtualClock virtualClock = new VirtualClock();
    private final RowStore store = new MemoryStore();
    private final RandomGenerator random = new SplittableRandom(1);
    private final List<Scheduler> schedulers = new ArrayList<>();
    private final VirtualWeb web;
    private final RequestRules requestRules;
    private final ParserStage parser;
    private final EstimatorStage estimator;
    private final CollectionPlans plans;
    private final PartitionLimits limits;
    private final long timerResolutionMs;
    private final VersionedCache<QueriesVersion> queries = new StoredQueries(store).followVersion(this);
    private Consumer<MessageEnvelope<?>> watcher = envelope -> {};

    public VirtualCrawl(Settings settings, int partitions, VirtualWeb web) {
        this(settings, partitions, web, Duration.ofMillis(1));
    }

    /**
     * For months of crawling: a scheduler's timers fire, and the price is solved, only once in each {@code
     * timerResolution}.
     */
    public VirtualCrawl(Settings settings, int partitions, VirtualWeb web, Duration timerResolution) {
        this.web = web;
        timerResolutionMs = timerResolution.toMillis();
        InstantSource pricingClock = () -> Instant.ofEpochMilli(millis() - millis() % timerResolutionMs);
        StatusRows statusRows = new StatusRows(store);
        statusRows.setControls(
                Controls.newBuilder()
                        .setBudgetPerSecond(settings.get(CrawlSettings.BUDGET).orElse(0.0))
                        .build(),
                instant());
        requestRules = FetcherCollectionConfig.from(settings).requestRules(FetcherConfig.from(settings));
        parser = new ParserStage(
                new MemoryArchive(), QueryScorer.following(store, this), CollectionSource.of(settings), this);
        estimator = new EstimatorStage(store, CollectionSource.of(settings), pricingClock);
        plans = new CollectionPlans(
                CollectionSource.of(settings)::current, id -> statusRows.all(), statusRows::controls, pricingClock);
        limits = PartitionLimits.of(SchedulerConfig.from(settings), partitions);
        for (int number = 0; number < partitions; number++) {
            schedulers.add(new Scheduler(
                    number,
                    PartitionScheduler.open(
                            store,
                            this,
                            SchedulerConfig.from(settings),
                            CollectionSource.of(settings),
                            new PartitionPlacement(number, partitions, true, false),
                            this)));
        }
        schedulers.forEach(scheduler -> scheduler.stepIn(0));
    }

    public void seed(List<String> urls) {
        sendAll(MessageEnvelope.toOwnersOf(urls.stream()
                .map(url -> Link.newBuilder()
                        .setUrl(url)
                        .setRole(PageRole.PAGE_ROLE_SEED)
                        .build())
                .toList()));
    }

    public void run(Duration time) {
        virtualClock.advance(time.toMillis());
    }

    /** Shows every message from now on as it is sent. */
    public void watch(Consumer<MessageEnvelope<?>> newWatcher) {
        watcher = newWatcher;
    }

    public BudgetPlan plan() {
        return plans.planOf(CrawlCollection.DEFAULT_ID);
    }

    public RowStore store() {
        return store;
    }

    @Override
    public Instant instant() {
        return Instant.ofEpochMilli(virtualClock.now());
    }

    @Override
    public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
        for (MessageEnvelope<?> envelope : envelopes) {
            watcher.accept(envelope);
            virtualClock.after(BUS_LATENCY_MS, () -> deliver(envelope));
        }
    }

    private void deliver(MessageEnvelope<?> envelope) {
        if (envelope.message() instanceof SchedulerMessage message) {
            schedulers.get(envelope.partition(schedulers.size())).receive(message);
        } else if (envelope.message() instanceof FetchTask task) {
            new VirtualLease(task, requestRules, random, virtualClock, new Fetcher()).proceed();
        } else if (envelope.message() instanceof FetchResult result) {
            parser.handle(List.of(result), this);
        } else if (envelope.message() instanceof Observation observation) {
            estimator.handle(List.of(observation), this);
        }
    }

    private final class Fetcher implements VirtualLease.Fetcher {
        @Override
        public long millis() {
            return virtualClock.now();
        }

        @Override
        public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
            VirtualCrawl.this.sendAll(envelopes);
        }

        @Override
        public void request(FetchRequest request, Consumer<FetchReply> then) {
            HttpResponse response = web.answer(request.url(), request.headers(), millis());
            virtualClock.after(REQUEST_MS, () -> then.accept(new FetchReply.Answered(response, "")));
        }
    }

    private final class Scheduler {
        private final int number;
        private final PartitionScheduler partition;
        private final List<MessageDelivery<SchedulerMessage>> inbox = new ArrayList<>();
        private long offset;
        private long latestTimer;

        Scheduler(int number, PartitionScheduler partition) {
            this.number = number;
            this.partition = partition;
        }

        void receive(SchedulerMessage message) {
            inbox.add(new MessageDelivery<>(number, offset++, message));
            stepIn(0);
        }

        void stepIn(long millis) {
            long latest = ++latestTimer;
            virtualClock.after(millis, () -> {
                if (latestTimer == latest) {
                    step();
                }
            });
        }

        private void step() {
            BudgetPlan current = plan();
            partition.step(
                    inbox,
                    new StepInputs(
                            current.price(),
                            current.shareOf(number),
                            limits,
                            current.splitOf(number),
                            queries.get().getEra()));
            inbox.clear();
            long next = Math.max(millis() + 1, partition.nextStep(limits));
            stepIn(next - millis() + (next - millis() <= BUS_LATENCY_MS ? 0 : Math.floorMod(-next, timerResolutionMs)));
        }
    }
}
