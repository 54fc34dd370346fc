package dev.perennial.internal.admin;

import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.policy.budget.PricingConfig;

/** What the console and the reading commands need to know about pages and sites. */
@ConfigLevel(SettingLevel.COLLECTION)
public record AdminCollectionConfig(UrlConfig urls, ScopeConfig scope, ContentConfig content, PricingConfig pricing) {

    public static AdminCollectionConfig from(Settings settings) {
        return new AdminCollectionConfig(
                UrlConfig.from(settings),
                ScopeConfig.from(settings),
                ContentConfig.from(settings),
                PricingConfig.from(settings));
    }
}
