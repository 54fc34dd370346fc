package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.archive.storage.ArchiveConfig;
import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.cli.FlagSets;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.estimator.EstimatorCollectionConfig;
import dev.perennial.internal.estimator.EstimatorRole;
import dev.perennial.internal.fetcher.FetcherCollectionConfig;
import dev.perennial.internal.fetcher.FetcherConfig;
import dev.perennial.internal.fetcher.FetcherRole;
import dev.perennial.internal.parser.ParserCollectionConfig;
import dev.perennial.internal.parser.ParserRole;
import dev.perennial.internal.scheduler.SchedulerRole;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import java.time.InstantSource;
import java.util.Locale;
import java.util.Set;

/** The four roles, in the order in which they start. Stopping in reverse lets each drain into the next. */
public enum CrawlRole {
    SCHEDULER,
    ESTIMATOR,
    PARSER,
    FETCHER;

    /** Starts them all in one process. */
    public static void startAll(
            RoleSupervisor supervisor, CrawlBackend backend, Settings settings, InstantSource clock) {
        startAll(supervisor, backend, settings, SchedulerConfig.from(settings), clock);
    }

    /** The same with a scheduler that the settings alone do not describe. */
    public static void startAll(
            RoleSupervisor supervisor,
            CrawlBackend backend,
            Settings settings,
            SchedulerConfig scheduler,
            InstantSource clock) {
        for (CrawlRole crawlRole : values()) {
            supervisor.add(crawlRole.label(), crawlRole.start(backend, settings, scheduler, clock));
        }
    }

    RunningRole start(CrawlBackend backend, Settings settings, InstantSource clock) {
        return start(backend, settings, SchedulerConfig.from(settings), clock);
    }

    private RunningRole start(CrawlBackend backend, Settings settings, SchedulerConfig scheduler, InstantSource clock) {
        return switch (this) {
            case SCHEDULER ->
                SchedulerRole.start(
                        backend.bus(), backend.store(), scheduler, SchedulerCollectionConfig.from(settings), clock);
            case ESTIMATOR ->
                EstimatorRole.start(backend.bus(), backend.store(), EstimatorCollectionConfig.from(settings), clock);
            case PARSER ->
                ParserRole.start(
                        backend.bus(),
                        backend.store(),
                        backend.archiveDirectory(),
                        ArchiveConfig.from(settings),
                        ParserCollectionConfig.from(settings),
                        clock);
            case FETCHER ->
                FetcherRole.start(
                        backend.bus(), FetcherConfig.from(settings), FetcherCollectionConfig.from(settings), clock);
        };
    }

    Set<Setting<?>> flags() {
        return switch (this) {
            case SCHEDULER -> FlagSets.SCHEDULER;
            case ESTIMATOR -> FlagSets.ESTIMATOR;
            case PARSER -> FlagSets.PARSER;
            case FETCHER -> FlagSets.FETCHER;
        };
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
