package dev.perennial.internal.policy;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import java.time.Duration;

/** The shortest and the longest time between two visits to a page. */
@ConfigLevel(SettingLevel.COLLECTION)
public record IntervalConfig(Duration min, Duration max) {

    public static IntervalConfig from(Settings settings) {
        return new IntervalConfig(settings.get(CrawlSettings.MIN_INTERVAL), settings.get(CrawlSettings.MAX_INTERVAL));
    }
}
