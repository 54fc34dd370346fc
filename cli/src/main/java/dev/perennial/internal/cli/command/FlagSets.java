package dev.perennial.internal.cli.command;

import com.google.common.collect.Sets;
import dev.perennial.internal.archive.retention.RetentionSettings;
import dev.perennial.internal.console.ConsoleSettings;
import dev.perennial.internal.core.order.OrderSettings;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.url.UrlSettings;
import dev.perennial.internal.fetcher.FetcherSettings;
import dev.perennial.internal.parser.ParserSettings;
import dev.perennial.internal.policy.PolicySettings;
import dev.perennial.internal.policy.discovery.DiscoverySettings;
import dev.perennial.internal.runtime.RuntimeSettings;
import dev.perennial.internal.runtime.StoredCollections;
import dev.perennial.internal.runtime.backend.BackendSettings;
import dev.perennial.internal.runtime.monitor.MonitorSettings;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The settings that have an effect on each kind of command. */
public final class FlagSets {
    private static final List<Setting<?>> INTERVALS = List.of(CrawlSettings.MIN_INTERVAL, CrawlSettings.MAX_INTERVAL);

    private static final List<Setting<?>> SEED_FILTER = List.of(ScopeSettings.EXCLUDE, ScopeSettings.MAX_URL_LENGTH);

    private static final Set<Setting<?>> LINK_FILTER =
            union(SEED_FILTER, List.of(ScopeSettings.INCLUDE, ScopeSettings.AVOID_TRAPS, RuntimeSettings.PLUGINS));

    /** Any role may be the one that creates the topics, which are sized for the largest body. */
    private static final Set<Setting<?>> ANY_ROLE = union(
            without(BackendSettings.ALL, List.of(BackendSettings.DATA)),
            CliSettings.GENERAL,
            List.of(RuntimeSettings.FOR, MonitorSettings.MONITOR, CrawlSettings.MAX_BODY));

    public static final Set<Setting<?>> CRAWL =
            Set.copyOf(SettingCatalogue.settings().values());

    /** A capture times its own visits, and the next crawl plans its pages anew. */
    public static final Set<Setting<?>> CAPTURE = without(
            CRAWL,
            union(
                    INTERVALS,
                    DiscoverySettings.ALL,
                    RetentionSettings.ALL,
                    without(
                            PolicySettings.ALL,
                            List.of(PolicySettings.ESTIMATOR, PolicySettings.WEIGHTS, PolicySettings.INTERVALS)),
                    List.of(SchedulerSettings.ONCE, CliSettings.QUERIES)));

    public static final Set<Setting<?>> SCHEDULER = union(
            ANY_ROLE,
            CrawlSettings.ALL,
            SEED_FILTER,
            UrlSettings.ALL,
            without(OrderSettings.ALL, List.of(OrderSettings.TOPIC_MENTIONS)),
            PolicySettings.ALL,
            DiscoverySettings.ALL,
            SchedulerSettings.ALL,
            List.of(
                    ScopeSettings.SCOPE,
                    ScopeSettings.NOFOLLOW,
                    ScopeSettings.AVOID_TRAPS,
                    ScopeSettings.MAX_PAGES_PER_SITE,
                    CliSettings.QUERIES,
                    RuntimeSettings.PLUGINS));

    public static final Set<Setting<?>> FETCHER = union(
            ANY_ROLE,
            LINK_FILTER,
            UrlSettings.ALL,
            FetcherSettings.ALL,
            List.of(
                    CrawlSettings.FETCH_TIMEOUT,
                    CrawlSettings.IP_CONNECTIONS,
                    CrawlSettings.IP_DELAY,
                    ScopeSettings.ALLOW_NET));

    public static final Set<Setting<?>> PARSER = union(
            ANY_ROLE,
            without(ScopeSettings.ALL, List.of(ScopeSettings.ALLOW_NET, ScopeSettings.MAX_PAGES_PER_SITE)),
            UrlSettings.ALL,
            without(OrderSettings.ALL, List.of(OrderSettings.MAX_PAGES)),
            ParserSettings.ALL,
            RetentionSettings.ALL,
            List.of(
                    BackendSettings.DATA,
                    RuntimeSettings.PLUGINS,
                    PolicySettings.AIM,
                    DiscoverySettings.YIELD_LEARNING));

    public static final Set<Setting<?>> ESTIMATOR = union(
            ANY_ROLE,
            INTERVALS,
            without(PolicySettings.ALL, List.of(PolicySettings.WEIGHTS, PolicySettings.INTERVALS)),
            List.of(DiscoverySettings.YIELD_LEARNING));

    public static final Set<Setting<?>> CONSOLE =
            union(ANY_ROLE, LINK_FILTER, UrlSettings.ALL, ConsoleSettings.ALL, List.of(BackendSettings.DATA));

    public static final Set<Setting<?>> SEED =
            union(BackendSettings.ALL, CliSettings.GENERAL, UrlSettings.ALL, SEED_FILTER);

    /** For a command that may be the first, and so create the crawl. */
    public static final Set<Setting<?>> CREATING = union(BackendSettings.ALL, CliSettings.GENERAL);

    public static final Set<Setting<?>> DESCRIBING_A_COLLECTION = union(CREATING, StoredCollections.SETTINGS);

    /** For a crawl that exists, so without the settings that shape a new one. */
    public static final Set<Setting<?>> READING = union(
            without(BackendSettings.ALL, List.of(BackendSettings.PARTITIONS, BackendSettings.REPLICATION)),
            CliSettings.GENERAL);

    public static final Set<Setting<?>> READING_A_PAGE = union(READING, UrlSettings.ALL);

    public static final Set<Setting<?>> READING_TEXT = union(READING_A_PAGE, List.of(RuntimeSettings.PLUGINS));

    public static final Set<Setting<?>> EXPORT = union(READING, List.of(RuntimeSettings.PLUGINS));

    public static final Set<Setting<?>> WHY = union(READING_A_PAGE, LINK_FILTER);

    public static final Set<Setting<?>> SIMULATE = union(INTERVALS, PolicySettings.ALL, CliSettings.GENERAL);

    private FlagSets() {}

    @SafeVarargs
    private static Set<Setting<?>> union(Collection<Setting<?>>... parts) {
        return Stream.of(parts).flatMap(Collection::stream).collect(Collectors.toUnmodifiableSet());
    }

    private static Set<Setting<?>> without(Collection<Setting<?>> settings, Collection<Setting<?>> unwanted) {
        return Sets.difference(Set.copyOf(settings), Set.copyOf(unwanted)).immutableCopy();
    }
}
