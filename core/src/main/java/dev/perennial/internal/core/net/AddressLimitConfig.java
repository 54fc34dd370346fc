package dev.perennial.internal.core.net;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.time.Duration;

/**
 * The limits on requests to one IP address, which many hosts may share.
 *
 * @param delay between the starts of two requests
 */
@ConfigLevel(SettingLevel.PROCESS)
public record AddressLimitConfig(int connections, Duration delay) {
    /** A lease spends most of its time in its host's delay, so it takes many to keep one connection busy. */
    private static final int LEASES_PER_CONNECTION = 16;
    /** Half the time in which a lease must make its first request. */
    private static final long MAX_QUEUE_MS = 5_000;

    public static AddressLimitConfig from(Settings settings) {
        return new AddressLimitConfig(settings.get(CrawlSettings.IP_CONNECTIONS), settings.get(CrawlSettings.IP_DELAY));
    }

    /** More leases on one address than this would only wait. */
    public int usefulLeases() {
        long byDelay = delay.isZero() ? Long.MAX_VALUE : MAX_QUEUE_MS / delay.toMillis() + 1;
        return (int) Math.min((long) LEASES_PER_CONNECTION * connections, byDelay);
    }
}
