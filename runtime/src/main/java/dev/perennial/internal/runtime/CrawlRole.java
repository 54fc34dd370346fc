package dev.perennial.internal.runtime;

import dev.perennial.internal.admin.control.QueryPublisher;
import dev.perennial.internal.archive.retention.RetentionRules;
import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.estimator.EstimatorRole;
import dev.perennial.internal.fetcher.FetcherConfig;
import dev.perennial.internal.fetcher.FetcherRole;
import dev.perennial.internal.parser.ParserRole;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.runtime.monitor.ProcessKind;
import dev.perennial.internal.runtime.removal.RemovalRole;
import dev.perennial.internal.scheduler.SchedulerRole;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.control.CollectionLog;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** The four roles, in the order in which they start. Stopping in reverse lets each drain into the next. */
public enum CrawlRole {
    SCHEDULER,
    ESTIMATOR,
    PARSER,
    FETCHER;

    /** Starts them all in one process. A capture's scheduler is not the one that the settings describe. */
    public static void startAll(
            RoleSupervisor supervisor, CrawlBackend backend, ProcessContext context, SchedulerConfig scheduler) {
        CollectionLog collections = scheduler.servesCapture()
                ? StoredCollections.forCapture(backend, context)
                : StoredCollections.replacingDefault(backend, context);
        for (CrawlRole role : values()) {
            supervisor.add(role.label(), role.start(backend, context, scheduler, collections));
        }
        // A capture compares with old versions, and leaves their expiry to the crawl.
        RetentionRules retention = scheduler.servesCapture()
                ? RetentionRules.KEEP_EVERYTHING
                : CollectionRetention.rulesOf(collections, backend.store());
        supervisor.add("removal", RemovalRole.start(backend, retention, context.clock()));
    }

    /**
     * Runs it as a process of its own on a cluster, until that is told to stop.
     *
     * @param queries is asked by the scheduler alone, since the other roles follow what that has stored
     */
    public void runAlone(ProcessContext context, Supplier<List<QueryTerms.Term>> queries) {
        if (!context.backendConfig().isCluster()) {
            throw new InputException(
                    "a " + label() + " of its own needs --kafka and --cassandra; 'perennial crawl' runs without them");
        }
        Optional<List<QueryTerms.Term>> terms = this == SCHEDULER ? Optional.of(queries.get()) : Optional.empty();
        ProcessLifecycle.serve(ProcessKind.valueOf(name()), context, lifecycle -> {
            CrawlBackend backend = lifecycle.backend();
            terms.flatMap(read -> QueryPublisher.publish(backend.store(), read)).ifPresent(context::say);
            CollectionLog collections = this == SCHEDULER
                    ? StoredCollections.replacingDefault(backend, context)
                    : StoredCollections.following(backend, context);
            try (RoleSupervisor supervisor = new RoleSupervisor(context)) {
                supervisor.add(label(), start(backend, context, SchedulerConfig.from(context.settings()), collections));
                if (this == PARSER) {
                    supervisor.add(
                            "removal",
                            RemovalRole.start(
                                    backend,
                                    CollectionRetention.rulesOf(collections, backend.store()),
                                    context.clock()));
                }
                lifecycle.ready();
                context.say("The " + label() + " is running.");
                supervisor.awaitEnd();
            }
        });
    }

    private RunningRole start(
            CrawlBackend backend, ProcessContext context, SchedulerConfig scheduler, CollectionSource collections) {
        Settings settings = context.settings();
        InstantSource clock = context.clock();
        MessageBus bus = backend.bus();
        RowStore store = backend.store();
        return switch (this) {
            case SCHEDULER -> SchedulerRole.start(bus, store, scheduler, collections, clock);
            case ESTIMATOR -> EstimatorRole.start(bus, store, collections, clock);
            case PARSER ->
                ParserRole.start(bus, store, backend.archive(), ArchiveConfig.from(settings), collections, clock);
            case FETCHER -> FetcherRole.start(bus, FetcherConfig.from(settings), collections, clock);
        };
    }

    private String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
