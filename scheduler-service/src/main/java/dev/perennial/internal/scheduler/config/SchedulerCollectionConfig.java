package dev.perennial.internal.scheduler.config;

import dev.perennial.internal.core.order.OrderConfig;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.budget.PricingConfig;
import java.time.Duration;

/** What a scheduler needs to know about pages and sites. */
@ConfigLevel(SettingLevel.COLLECTION)
public record SchedulerCollectionConfig(
        UrlConfig urls,
        ScopeConfig scope,
        OrderConfig order,
        RevisitConfig revisits,
        PricingConfig pricing,
        Duration delay) {

    public static SchedulerCollectionConfig from(Settings settings) {
        return new SchedulerCollectionConfig(
                UrlConfig.from(settings),
                ScopeConfig.from(settings),
                OrderConfig.from(settings),
                RevisitConfig.from(settings),
                PricingConfig.from(settings),
                settings.get(CrawlSettings.DELAY));
    }
}
