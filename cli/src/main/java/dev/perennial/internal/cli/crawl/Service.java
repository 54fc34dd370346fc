package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.cli.FlagSets;
import dev.perennial.internal.core.Role;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.estimator.EstimatorRole;
import dev.perennial.internal.fetcher.FetcherRole;
import dev.perennial.internal.parser.ParserRole;
import dev.perennial.internal.scheduler.SchedulerRole;
import java.time.InstantSource;
import java.util.Locale;
import java.util.Set;

/** The four roles, in the order in which they start. Stopping in reverse lets each drain into the next. */
public enum Service {
    SCHEDULER,
    ESTIMATOR,
    PARSER,
    FETCHER;

    /** Starts them all in one process. */
    public static void startAll(Supervisor supervisor, Backend backend, Settings settings, InstantSource clock) {
        for (Service service : values()) {
            supervisor.add(service.label(), service.start(backend, settings, clock));
        }
    }

    Role start(Backend backend, Settings settings, InstantSource clock) {
        return switch (this) {
            case SCHEDULER -> SchedulerRole.start(backend.bus(), backend.store(), settings, clock);
            case ESTIMATOR -> EstimatorRole.start(backend.bus(), backend.store(), settings, clock);
            case PARSER ->
                ParserRole.start(backend.bus(), backend.store(), backend.archiveDirectory(), settings, clock);
            case FETCHER -> FetcherRole.start(backend.bus(), settings, clock);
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
