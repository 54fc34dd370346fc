package dev.perennial.internal.scheduler.config;

import dev.perennial.internal.core.net.AddressLimitConfig;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.time.Duration;

/** The mode and the limits of one scheduler.
 *
 * @param capture the id of the only capture that it fetches for, or 0 in a crawl
 * @param connectionsGiven false if {@code connections} is the default, which grows with the fetchers
 */
@ConfigLevel(SettingLevel.PROCESS)
public record SchedulerConfig(
        boolean once,
        long capture,
        int connections,
        boolean connectionsGiven,
        int sitesInMemory,
        Duration robotsTtl,
        Duration clockSkew,
        Duration fetchTimeout,
        AddressLimitConfig addressLimits) {

    public static SchedulerConfig from(Settings settings) {
        return new SchedulerConfig(
                settings.get(SchedulerSettings.ONCE),
                0,
                settings.get(SchedulerSettings.CONNECTIONS),
                settings.isGiven(SchedulerSettings.CONNECTIONS),
                settings.get(SchedulerSettings.SITES_IN_MEMORY),
                settings.get(SchedulerSettings.ROBOTS_TTL),
                settings.get(SchedulerSettings.CLOCK_SKEW),
                settings.get(CrawlSettings.FETCH_TIMEOUT),
                AddressLimitConfig.from(settings));
    }

    /** The same scheduler, but it fetches only what the capture of this id asks for, and makes no revisits. */
    public SchedulerConfig forCapture(long id) {
        return new SchedulerConfig(
                true,
                id,
                connections,
                connectionsGiven,
                sitesInMemory,
                robotsTtl,
                clockSkew,
                fetchTimeout,
                addressLimits);
    }

    public boolean servesCapture() {
        return capture != 0;
    }
}
