package dev.perennial.internal.bench.faults;

import dev.perennial.internal.bench.cluster.ProcessCluster;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.simulator.web.RequestLog;
import dev.perennial.internal.simulator.web.SyntheticWeb;
import dev.perennial.internal.simulator.web.WebPlan;
import dev.perennial.internal.simulator.web.WebServer;
import dev.perennial.internal.store.OutageReporter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** One crawl of the synthetic web through rounds of faults, and the gathering of its evidence. */
final class FaultRun implements AutoCloseable {
    private static final Duration RECOVERY_TIMEOUT = Duration.ofMinutes(4);
    private static final int PAGES = 6;

    /**
     * The size and pace of a run.
     *
     * @param servers the number of brokers, and of Cassandra nodes
     */
    record Shape(int servers, int partitions, int sites, Duration delay, Duration fetchTimeout) {
        /** Longer than a lease: 10 s to pick it up, a run of 3 s, a request, its redirects and the clocks' skew. */
        Duration freeze() {
            return Duration.ofSeconds(16).plus(fetchTimeout).plus(delay.multipliedBy(CrawlSettings.MAX_REDIRECTS + 1));
        }

        /** Pages fall due about as fast as the delay allows, so that a second lease on a site would show at once. */
        List<String> flags() {
            return List.of(
                    "--partitions=" + partitions,
                    "--delay=" + delay.toMillis() + "ms",
                    "--fetch-timeout=" + fetchTimeout.toMillis() + "ms",
                    "--min-interval=" + delay.toMillis() * PAGES + "ms",
                    "--max-interval=" + delay.toMillis() * PAGES + "ms",
                    // Nothing is taken for noise, so each accepted version has an event.
                    "--watch=body");
        }
    }

    private final Shape shape;
    private final Consumer<String> log;
    private final SyntheticWeb web;
    private final ProcessCluster cluster;
    private final WebServer server;
    private final FaultInjector injector;
    private final List<InjectedFault> injected = new ArrayList<>();
    private final List<Duration> takeovers = new ArrayList<>();

    FaultRun(Path directory, long seed, Shape shape, Consumer<String> log) throws IOException, InterruptedException {
        this.shape = shape;
        this.log = log;
        Duration interval = shape.delay().multipliedBy(PAGES);
        web = new SyntheticWeb(WebPlan.of(seed, shape.sites(), PAGES)
                .withChanges(0.3, interval, interval.multipliedBy(5))
                .withNoise(0));
        cluster = new ProcessCluster(directory, shape.servers(), shape.flags());
        // Slow enough for faults to occur in the middle of requests.
        server = WebServer.start(
                web, WebServer.Options.LOGGED.withResponseDelay(shape.delay().dividedBy(4)), InstantSource.system());
        injector = new FaultInjector(cluster, log);
    }

    /** Returns once every site is being crawled. */
    ProcessCluster start() throws IOException, InterruptedException {
        cluster.start(2);
        long seeded = System.nanoTime();
        cluster.seed(server.seeds());
        awaitEverySite(seeded);
        return cluster;
    }

    /** Injects the faults, beginning no round after {@code latest}, and then lets the crawl settle and stops it. */
    RunEvidence runRounds(List<List<InjectedFault>> rounds, Instant latest)
            throws IOException, InterruptedException, ExecutionException {
        try (WorkSampler sampler = new WorkSampler(cluster.backend())) {
            long faultsEndedNanos = System.nanoTime();
            for (List<InjectedFault> round : rounds) {
                if (Instant.now().isAfter(latest)) {
                    log.accept("The time is up, so no more faults follow.");
                    break;
                }
                injector.inject(round);
                injected.addAll(round);
                faultsEndedNanos = System.nanoTime();
                if (!recoverFrom(round)) {
                    log.accept("The crawl did not recover, so no more faults follow.");
                    break;
                }
            }
            await(faultsEndedNanos, this::urlOf, permanentPages());
            injector.stopServices();
            return evidence(faultsEndedNanos, sampler.health(injector.badExits()));
        }
    }

    List<InjectedFault> injected() {
        return List.copyOf(injected);
    }

    /** Of the schedulers that were killed in a round with no other fault that stalls sites. */
    List<Duration> takeovers() {
        return List.copyOf(takeovers);
    }

    private boolean recoverFrom(List<InjectedFault> round) throws InterruptedException {
        if (round.stream().noneMatch(InjectedFault::killsAScheduler)
                || round.stream().anyMatch(InjectedFault::stallsSites)) {
            return awaitEverySite(System.nanoTime());
        }
        long killed = injector.schedulerKilledAt();
        boolean recovered =
                awaitEverySite(Math.max(System.nanoTime(), killed + TakeoverTimer.LAST_LEASE_DURATION.toNanos()));
        Duration takeover = recovered ? TakeoverTimer.of(server.log().entries(), killed) : RECOVERY_TIMEOUT;
        takeovers.add(takeover);
        log.accept("takeover in " + takeover.toMillis() + " ms");
        return recovered;
    }

    private boolean awaitEverySite(long sinceNanos) throws InterruptedException {
        boolean crawled = await(
                sinceNanos,
                RequestLog.Entry::site,
                IntStream.range(0, shape.sites()).boxed().toList());
        log.accept(crawled ? "every site is being crawled" : "some sites are not being crawled");
        return crawled;
    }

    private <T> boolean await(long sinceNanos, Function<RequestLog.Entry, T> subject, Collection<T> wanted)
            throws InterruptedException {
        while (!server.log().entries().stream()
                .filter(request -> request.startNanos() - sinceNanos > 0)
                .map(subject)
                .collect(Collectors.toSet())
                .containsAll(wanted)) {
            if (System.nanoTime() - sinceNanos > RECOVERY_TIMEOUT.toNanos()) {
                return false;
            }
            Thread.sleep(500);
        }
        return true;
    }

    private RunEvidence evidence(long faultsEndedNanos, RunEvidence.Health health) throws IOException {
        CrawlBackend backend = cluster.backend();
        RunEvidence.Topics topics = new RunEvidence.Topics(readAll(Topic.CHANGES), readAll(Topic.DEAD_LETTERS));
        List<RequestLog.Entry> requests = server.log().entries();
        return new RunEvidence(
                new RunEvidence.Web(
                        requests,
                        this::urlOf,
                        shape.delay(),
                        injector.fetcherThaws(),
                        permanentPages(),
                        storiesLinkedFrom(topics.changes()),
                        faultsEndedNanos),
                OutageReporter.retryUntilAvailable(
                        "The harness", () -> StoreReader.read(backend.store(), shape.partitions())),
                topics,
                ArchiveRecords.read(cluster.archiveDirectory()),
                health);
    }

    private <T> List<T> readAll(Topic<T> topic) {
        MessageBus bus = cluster.backend().bus();
        return OutageReporter.retryUntilAvailable("The harness", () -> bus.read(topic, 0, 0, Integer.MAX_VALUE))
                .stream()
                .map(MessageDelivery::message)
                .toList();
    }

    /** An event bears the time at which its request began. The newest story of that moment was served with it. */
    private Set<String> storiesLinkedFrom(List<ChangeEvent> events) {
        Set<String> stories = new HashSet<>();
        for (ChangeEvent event : events) {
            int site = server.seeds().indexOf(event.getUrl());
            if (site >= 0) {
                web.stories(site, event.getTimeMs()).stream()
                        .limit(1)
                        .map(server::url)
                        .forEach(stories::add);
            }
        }
        return stories;
    }

    private Set<String> permanentPages() {
        return IntStream.range(0, shape.sites())
                .boxed()
                .flatMap(site -> web.pages(site).stream())
                .map(server::url)
                .collect(Collectors.toSet());
    }

    private String urlOf(RequestLog.Entry request) {
        return server.origin(request.site()) + request.path();
    }

    @Override
    public void close() {
        try (server) {
            cluster.close();
        }
    }
}
