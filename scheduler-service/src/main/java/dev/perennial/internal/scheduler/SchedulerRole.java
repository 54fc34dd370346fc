package dev.perennial.internal.scheduler;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.StageRunner;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.policy.budget.BudgetPlan;
import dev.perennial.internal.policy.budget.CollectionPlans;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.partition.PartitionLimits;
import dev.perennial.internal.scheduler.partition.StepInputs;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.StoredQueries;
import dev.perennial.internal.store.views.VersionedCache;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs the partitions that the consumer group gives this process, side by side, and routes seeds to their owners. */
public final class SchedulerRole implements RunningRole {
    private static final Logger LOG = LoggerFactory.getLogger(SchedulerRole.class);
    private static final int MESSAGES_PER_ROUND = 5_000;
    private static final int SEEDS_PER_BATCH = 1_000;
    private static final long MAX_POLL_MS = 1_000;
    private static final long OFFSET_COMMIT_MS = 1_000;
    private static final int MAX_THREADS = 16;

    private final MessageBus bus;
    private final RowStore store;
    private final SchedulerConfig config;
    private final CollectionSource collections;
    private final InstantSource clock;
    private final BudgetPlanProvider budgetPlans;
    private final Subscription<SchedulerMessage> inbox;
    private final VersionedCache<QueriesVersion> queries;
    private final RunningRole seedRouter;
    private final FetcherMonitor fetcherMonitor;
    private final ExecutorService workers = Executors.newFixedThreadPool(
            MAX_THREADS,
            new ThreadFactoryBuilder()
                    .setNameFormat("scheduler-%d")
                    .setDaemon(true)
                    .build());
    private final Map<Integer, PartitionOwner> owners = new TreeMap<>();
    private final Map<Integer, Long> committedOffsets = new HashMap<>();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final Thread loop = new Thread(this::run, "scheduler");
    private PartitionLimits limits;
    private int fetchers;
    private long steppedRevision;
    private long offsetsCommittedAt;
    private volatile boolean closing;

    private SchedulerRole(
            MessageBus bus, RowStore store, SchedulerConfig config, CollectionSource collections, InstantSource clock) {
        this.bus = bus;
        this.store = store;
        this.config = config;
        this.collections = collections;
        this.clock = clock;
        budgetPlans = new BudgetPlanProvider(store, collections, config.servesCapture(), clock);
        limits = PartitionLimits.of(config, 1);
        queries = new StoredQueries(store).followVersion(clock);
        inbox = bus.subscribe(Topic.INBOX);
        seedRouter = StageRunner.start(
                "seed router", bus, Topic.SEEDS, 1, SEEDS_PER_BATCH, () -> new SeedRouter(collections));
        fetcherMonitor = new FetcherMonitor(bus, clock);
    }

    public static RunningRole start(
            MessageBus bus, RowStore store, SchedulerConfig config, CollectionSource collections, InstantSource clock) {
        SchedulerRole role = new SchedulerRole(bus, store, config, collections, clock);
        role.loop.start();
        return role;
    }

    @Override
    public CompletableFuture<Void> stopped() {
        // The seed router is closed first. Its normal stop does not end this role, but its failure does.
        return stopped.applyToEither(seedRouter.stopped().thenCompose(routerDone -> stopped), done -> null);
    }

    @Override
    public void close() {
        seedRouter.close();
        closing = true;
        inbox.wakeUp();
        Uninterruptibles.joinUninterruptibly(loop);
    }

    private void run() {
        try (inbox;
                fetcherMonitor) {
            while (!closing) {
                runRound(Duration.ofMillis(untilNextStep()));
            }
            // What the other roles sent as they stopped need not be done again after a restart.
            runRound(Duration.ZERO);
            inParallel(owners.values(), owner -> owner.stop(limits));
            commitOffsets();
        } catch (RuntimeException | Error e) {
            stopped.completeExceptionally(e instanceof CompletionException && e.getCause() != null ? e.getCause() : e);
        } finally {
            workers.shutdown();
            stopped.complete(null);
        }
    }

    private long untilNextStep() {
        long next = owners.values().stream()
                .mapToLong(owner -> owner.nextStep(limits))
                .min()
                .orElse(Long.MAX_VALUE);
        long longest = owners.isEmpty() && bus.inProcess() ? 0 : MAX_POLL_MS;
        return Math.max(0, Math.min(longest, next - clock.millis()));
    }

    private void runRound(Duration wait) {
        Optional<QueriesVersion> version = queries.ifKnown();
        Optional<BudgetPlan> current = version.flatMap(known -> budgetPlans.current());
        Map<Integer, List<MessageDelivery<SchedulerMessage>>> deliveries =
                poll(current.isEmpty() ? Duration.ofMillis(MAX_POLL_MS) : wait).stream()
                        .collect(Collectors.groupingBy(MessageDelivery::partition));
        applyAssignment(inbox.assignment());
        if (fetchers != fetcherMonitor.fetchers()) {
            divideLimits();
        }
        if (current.isEmpty()) {
            return;
        }
        int queriesEra = version.orElseThrow().getEra();
        long now = clock.millis();
        // With several collections each is held to its own budget, and the partition to none.
        boolean oneBudget = config.servesCapture() || !collections.current().hasSeveral();
        boolean edited = collections.current().revision() != steppedRevision;
        steppedRevision = collections.current().revision();
        CollectionPlans plans = budgetPlans.plans();
        List<PartitionOwner> due = owners.values().stream()
                .filter(owner -> edited || deliveries.containsKey(owner.number()) || owner.nextStep(limits) <= now + 1)
                .toList();
        inParallel(
                due,
                owner -> owner.step(
                        deliveries.getOrDefault(owner.number(), List.of()),
                        new StepInputs(
                                plans,
                                closing
                                        ? 0
                                        : oneBudget ? current.get().shareOf(owner.number()) : Double.POSITIVE_INFINITY,
                                id -> oneBudget ? Double.POSITIVE_INFINITY : plans.shareOf(id, owner.number()),
                                limits,
                                current.get().splitOf(owner.number()),
                                queriesEra)));
        due.forEach(owner -> owner.takeSeek().ifPresent(offset -> inbox.seek(owner.number(), offset)));
        owners.values().forEach(owner -> fetcherMonitor.checkUnconfirmed(owner.takeUnconfirmedLeases()));
        if (now - offsetsCommittedAt >= OFFSET_COMMIT_MS) {
            offsetsCommittedAt = now;
            commitOffsets();
        }
    }

    private List<MessageDelivery<SchedulerMessage>> poll(Duration wait) {
        try {
            return inbox.poll(wait, MESSAGES_PER_ROUND);
        } catch (UnavailableException e) {
            LOG.warn("The scheduler cannot read its inbox: {}", e.getMessage());
            LockSupport.parkNanos(Duration.ofMillis(MAX_POLL_MS).toNanos());
            return List.of();
        }
    }

    private void applyAssignment(Set<Integer> assignment) {
        if (assignment.equals(owners.keySet())) {
            return;
        }
        owners.keySet().retainAll(assignment);
        committedOffsets.keySet().retainAll(assignment);
        assignment.forEach(number -> owners.computeIfAbsent(
                number, unused -> new PartitionOwner(store, bus, config, collections, clock, number)));
        divideLimits();
        if (!bus.inProcess()) {
            LOG.info("This scheduler owns partitions {}", owners.keySet());
        }
    }

    private void divideLimits() {
        fetchers = fetcherMonitor.fetchers();
        int owned = Math.max(1, owners.size());
        limits = PartitionLimits.of(config, owned, (double) fetchers * owned / bus.partitions(Topic.INBOX));
    }

    /** The offsets in the manifests are authoritative. These only let the bus show lag and drop what has been read. */
    private void commitOffsets() {
        Map<Integer, Long> offsets = new HashMap<>();
        owners.forEach((number, owner) -> owner.committedOffset().ifPresent(offset -> offsets.put(number, offset)));
        try {
            if (!offsets.equals(committedOffsets) && inbox.commit(offsets)) {
                committedOffsets.putAll(offsets);
            }
        } catch (UnavailableException e) {
            LOG.debug("Inbox offsets were not committed: {}", e.getMessage());
        }
    }

    private void inParallel(Collection<PartitionOwner> some, Consumer<PartitionOwner> action) {
        if (some.size() == 1) {
            some.forEach(action);
            return;
        }
        CompletableFuture.allOf(some.stream()
                        .map(owner -> CompletableFuture.runAsync(() -> action.accept(owner), workers))
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }
}
