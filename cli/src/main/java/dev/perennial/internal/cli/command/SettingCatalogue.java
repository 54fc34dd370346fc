package dev.perennial.internal.cli.command;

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
import dev.perennial.internal.runtime.backend.BackendSettings;
import dev.perennial.internal.runtime.monitor.MonitorSettings;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Every setting of every module, grouped as the help and docs/reference/configuration.md show them. */
public final class SettingCatalogue {
    public record Group(String title, List<Setting<?>> settings) {}

    public static final List<Group> GROUPS = List.of(
            new Group("When to stop", List.of(RuntimeSettings.FOR, SchedulerSettings.ONCE)),
            new Group("Pace and limits", CrawlSettings.ALL),
            new Group("Scope", ScopeSettings.ALL),
            new Group("Canonical URLs", UrlSettings.ALL),
            new Group("Order", OrderSettings.ALL),
            new Group("Revisits", PolicySettings.ALL),
            new Group("Search", List.of(CliSettings.QUERIES)),
            new Group("Discovery", DiscoverySettings.ALL),
            new Group(
                    "Scheduler",
                    SchedulerSettings.ALL.stream()
                            .filter(setting -> !setting.equals(SchedulerSettings.ONCE))
                            .toList()),
            new Group("Requests", FetcherSettings.ALL),
            new Group("Content and archive", ParserSettings.ALL),
            new Group("Retention", RetentionSettings.ALL),
            new Group("Storage", BackendSettings.ALL),
            new Group("Console", ConsoleSettings.ALL),
            new Group("Monitoring", List.of(MonitorSettings.MONITOR)),
            new Group("Plug-ins", List.of(RuntimeSettings.PLUGINS)),
            new Group("General", CliSettings.GENERAL));

    private SettingCatalogue() {}

    /** By name. Two settings with one name are a bug, and fail here. */
    public static Map<String, Setting<?>> settings() {
        return GROUPS.stream()
                .flatMap(group -> group.settings().stream())
                .collect(Collectors.toMap(Setting::name, setting -> setting));
    }

    /** The groups cut down to some settings. */
    public static List<Group> groupsOf(Set<Setting<?>> wanted) {
        return GROUPS.stream()
                .map(group -> new Group(
                        group.title(),
                        group.settings().stream().filter(wanted::contains).toList()))
                .filter(group -> !group.settings().isEmpty())
                .toList();
    }
}
