package dev.perennial.internal.scheduler.config;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import java.time.Duration;
import java.util.List;

/** The settings that only schedulers read. Limits are for one process, which divides them among its partitions. */
public final class SchedulerSettings {
    public static final Setting<Boolean> ONCE = Setting.toggle(
            SettingLevel.PROCESS,
            "once",
            false,
            "Make no revisits; a crawl stops when every known page has been fetched once.");
    public static final Setting<Integer> CONNECTIONS = Setting.of(
            SettingLevel.PROCESS,
            "connections",
            "N",
            "2048",
            ValueParsers.integer(1, 100_000),
            "Most sites that one scheduler has fetched at the same time. If not given, it grows with a cluster's fetchers.");
    public static final Setting<Integer> SITES_IN_MEMORY = Setting.of(
            SettingLevel.PROCESS,
            "sites-in-memory",
            "N",
            "20000",
            ValueParsers.integer(1, 100_000_000),
            "Sites that one scheduler keeps in memory; the others wait in the store.");
    public static final Setting<Duration> ROBOTS_TTL = Setting.of(
            SettingLevel.PROCESS,
            "robots-ttl",
            "DURATION",
            "24h",
            SchedulerSettings::atMostADay,
            "How long a robots.txt is trusted, at most 24h.");
    public static final Setting<Duration> CLOCK_SKEW = Setting.of(
            SettingLevel.PROCESS,
            "clock-skew",
            "DURATION",
            "2s",
            ValueParsers::duration,
            "Greatest difference between the clocks of two machines of a cluster under which politeness holds.");

    public static final List<Setting<?>> ALL = List.of(ONCE, CONNECTIONS, SITES_IN_MEMORY, ROBOTS_TTL, CLOCK_SKEW);

    private SchedulerSettings() {}

    private static Duration atMostADay(String text) {
        Duration duration = ValueParsers.positiveDuration(text);
        if (duration.compareTo(Duration.ofDays(1)) > 0) {
            throw new InputException("'" + text + "' is longer than the 24h that RFC 9309 allows");
        }
        return duration;
    }
}
