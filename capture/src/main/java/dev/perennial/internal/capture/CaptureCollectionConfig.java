package dev.perennial.internal.capture;

import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.core.order.OrderConfig;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.UrlConfig;
import java.time.Duration;
import java.util.Optional;

/** What a capture needs to know about pages and sites.
 *
 * @param delayGiven false if {@code delay} is the default
 * @param budget in fetches a second
 */
@ConfigLevel(SettingLevel.COLLECTION)
public record CaptureCollectionConfig(
        UrlConfig urls,
        ScopeConfig scope,
        OrderConfig order,
        ContentConfig content,
        Duration delay,
        boolean delayGiven,
        Optional<Double> budget) {

    public static CaptureCollectionConfig from(Settings settings) {
        return new CaptureCollectionConfig(
                UrlConfig.from(settings),
                ScopeConfig.from(settings),
                OrderConfig.from(settings),
                ContentConfig.from(settings),
                settings.get(CrawlSettings.DELAY),
                settings.isGiven(CrawlSettings.DELAY),
                settings.get(CrawlSettings.BUDGET));
    }
}
