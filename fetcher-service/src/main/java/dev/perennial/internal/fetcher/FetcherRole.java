package dev.perennial.internal.fetcher;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.http.AddressResolver;
import dev.perennial.internal.fetcher.http.BodyMemory;
import dev.perennial.internal.fetcher.http.ConnectionOptions;
import dev.perennial.internal.fetcher.http.HttpFetcher;
import dev.perennial.internal.fetcher.lease.AddressLimiter;
import dev.perennial.internal.fetcher.lease.RequestRules;
import dev.perennial.internal.proto.FetchTask;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes leases from the bus and runs them. A task is committed before any of its requests is made, so it is run at most
 * once: a task that is lost only expires, whereas one run twice would put two requests on a host.
 */
public final class FetcherRole implements RunningRole {
    private static final Logger LOG = LoggerFactory.getLogger(FetcherRole.class);
    private static final Duration POLL = Duration.ofSeconds(1);
    private static final Duration GRACE = Duration.ofSeconds(3);

    private final Subscription<FetchTask> tasks;
    private final CollectionSource collections;
    private final PerCollection<RequestRules> rules;
    private final Vertx vertx;
    private final List<FetchLoop> loops = new CopyOnWriteArrayList<>();
    private final int connections;
    private final Semaphore free;
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final Thread thread = new Thread(this::work, "fetcher");
    private volatile boolean closing;

    private FetcherRole(MessageBus bus, FetcherConfig config, CollectionSource collections, InstantSource clock) {
        ConnectionOptions connecting = config.connectionOptions();
        this.collections = collections;
        rules = new PerCollection<>(
                settings -> FetcherCollectionConfig.from(settings).requestRules(config));
        int cores = Runtime.getRuntime().availableProcessors();
        connections = config.connections();
        free = new Semaphore(connections);
        BodyMemory memory = BodyMemory.forHeap(Runtime.getRuntime().maxMemory(), connections, config.maxBody());
        // A proxy chooses the addresses itself.
        Optional<AddressLimiter> limiter =
                config.proxy().isPresent() ? Optional.empty() : Optional.of(new AddressLimiter(config.addressLimits()));
        tasks = bus.subscribe(Topic.FETCH_TASKS);
        vertx = Vertx.vertx(new VertxOptions()
                .setEventLoopPoolSize(cores)
                .setWorkerPoolSize(cores + 2)
                .setAddressResolverOptions(AddressResolver.resolverOptions(config.dnsServers()))
                .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
        // Each deployment gets the next event loop.
        for (int i = 0; i < cores; i++) {
            vertx.deployVerticle(context -> {
                        HttpFetcher http = new HttpFetcher(context, connecting, connections / cores + 1, clock);
                        loops.add(new FetchLoop(http, limiter, memory, bus));
                        return Future.succeededFuture();
                    })
                    .await();
        }
    }

    public static FetcherRole start(
            MessageBus bus, FetcherConfig config, CollectionSource collections, InstantSource clock) {
        FetcherRole role = new FetcherRole(bus, config, collections, clock);
        role.thread.start();
        return role;
    }

    @Override
    public CompletableFuture<Void> stopped() {
        return stopped;
    }

    /** Gives the requests that are out a moment to finish, aborts the rest, and releases every lease. */
    @Override
    public void close() {
        closing = true;
        if (!stopped.isDone()) {
            tasks.wakeUp();
        }
        Uninterruptibles.joinUninterruptibly(thread);
    }

    private void work() {
        try (tasks) {
            try {
                while (!closing) {
                    takeTasks();
                }
            } finally {
                endLeases();
                vertx.close().await();
            }
        } catch (RuntimeException | Error e) {
            stopped.completeExceptionally(e);
        }
        stopped.complete(null);
    }

    private void takeTasks() {
        try {
            // A full fetcher still polls, with a limit of 0, to stay in its group.
            boolean hasCapacity = Uninterruptibles.tryAcquireUninterruptibly(free, Duration.ofMillis(200));
            if (hasCapacity) {
                free.release();
            }
            List<MessageDelivery<FetchTask>> batch =
                    tasks.poll(hasCapacity ? POLL : Duration.ZERO, free.availablePermits());
            Map<Integer, Long> nextOffsets = new HashMap<>();
            batch.forEach(delivery -> nextOffsets.put(delivery.partition(), delivery.offset() + 1));
            if (!batch.isEmpty() && tasks.commit(nextOffsets)) {
                batch.forEach(delivery -> run(delivery.message()));
            }
        } catch (UnavailableException e) {
            LOG.warn("Waiting for fetch tasks: {}", e.getMessage());
            Uninterruptibles.sleepUninterruptibly(POLL);
        }
    }

    private void run(FetchTask task) {
        CollectionSet all = collections.atLeast(task.getSite().getCollectionsRevision());
        free.acquireUninterruptibly();
        // A host always goes to the same loop, where its connection may still be open.
        loops.get(Math.floorMod(task.getHost().hashCode(), loops.size()))
                .run(task, (ids, url) -> rulesOf(all, ids, url), free::release);
    }

    /** A page is fetched once for all of its collections, so by the first that has credentials or a choice of certificate for it. */
    private RequestRules rulesOf(CollectionSet all, List<Integer> ids, WebUrl url) {
        for (int id : ids) {
            RequestRules own = rules.forHost(all.get(id), url.host());
            if (ids.size() == 1 || own.credentials.areOwn(url) || own.acceptsBadCertificate(url)) {
                return own;
            }
        }
        return rules.forHost(all.get(ids.get(0)), url.host());
    }

    private void endLeases() {
        loops.forEach(loop -> loop.forEachLease(LeaseDriver::stop));
        if (!Uninterruptibles.tryAcquireUninterruptibly(free, connections, GRACE)) {
            loops.forEach(loop -> loop.forEachLease(LeaseDriver::abort));
            if (!Uninterruptibles.tryAcquireUninterruptibly(free, connections, GRACE)) {
                LOG.warn("{} leases could not be released, and will run out", connections - free.availablePermits());
            }
        }
    }
}
