package dev.perennial.internal.core.settings;

import dev.perennial.internal.core.InputException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The settings that more than one role reads. */
public final class CrawlSettings {
    /** The most redirects followed for one page or robots.txt. */
    public static final int MAX_REDIRECTS = 10;

    public static final Setting<Duration> DELAY = Setting.of(
            SettingLevel.COLLECTION,
            "delay",
            "DURATION",
            "1s",
            ValueParsers::duration,
            "Least time between the end of one request to a host and the start of the next.");
    public static final Setting<Integer> IP_CONNECTIONS = Setting.of(
            SettingLevel.PROCESS,
            "ip-connections",
            "N",
            "4",
            ValueParsers.integer(1, 100_000),
            "Most requests in flight to one IP address, however many hosts share it.");

    public static final Setting<Duration> IP_DELAY = Setting.of(
            SettingLevel.PROCESS,
            "ip-delay",
            "DURATION",
            "0",
            ValueParsers::duration,
            "Least time between the starts of two requests to one IP address.");

    public static final Setting<Duration> MIN_INTERVAL = Setting.of(
            SettingLevel.COLLECTION,
            "min-interval",
            "DURATION",
            "1m",
            ValueParsers::positiveDuration,
            "Shortest time between two visits to a page.");
    public static final Setting<Duration> MAX_INTERVAL = Setting.of(
            SettingLevel.COLLECTION,
            "max-interval",
            "DURATION",
            "400d",
            ValueParsers::positiveDuration,
            "Longest time between two visits to a page.");
    public static final Setting<Optional<Double>> BUDGET = Setting.optional(
            SettingLevel.COLLECTION,
            "budget",
            "RATE",
            ValueParsers::rate,
            "Fetches for revisits and new pages together, such as 50/s or 2000/d.");
    public static final Setting<Duration> FETCH_TIMEOUT = Setting.of(
            SettingLevel.PROCESS,
            "fetch-timeout",
            "DURATION",
            "30s",
            ValueParsers::positiveDuration,
            "Longest time for one request, from the DNS look-up to the last byte.");
    public static final Setting<Integer> MAX_BODY = Setting.of(
            SettingLevel.PROCESS,
            "max-body",
            "SIZE",
            "16MiB",
            CrawlSettings::bodySize,
            "Largest body kept; a longer one is stored as truncated.");

    public static final List<Setting<?>> ALL =
            List.of(DELAY, IP_CONNECTIONS, IP_DELAY, MIN_INTERVAL, MAX_INTERVAL, BUDGET, FETCH_TIMEOUT, MAX_BODY);

    private CrawlSettings() {}

    /** Refuses values that are valid alone but not together. */
    public static void checkIntervals(Settings settings) {
        if (settings.get(MIN_INTERVAL).compareTo(settings.get(MAX_INTERVAL)) > 0) {
            throw new InputException("--min-interval" + defaultNote(settings, MIN_INTERVAL)
                    + " is longer than --max-interval" + defaultNote(settings, MAX_INTERVAL));
        }
    }

    private static String defaultNote(Settings settings, Setting<?> setting) {
        return settings.isGiven(setting) ? "" : " (" + setting.defaults().get(0) + " by default)";
    }

    private static int bodySize(String text) {
        long bytes = ValueParsers.bytes(text);
        if (bytes < 1 << 10 || bytes > 1 << 28) {
            throw new InputException("'" + text + "' is not between 1KiB and 256MiB");
        }
        return (int) bytes;
    }
}
