package dev.perennial.internal.parser;

import dev.perennial.internal.content.ContentConfig;
import dev.perennial.internal.core.order.OrderConfig;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.policy.RevisitConfig;

/** What a parser needs to know about pages and sites. */
@ConfigLevel(SettingLevel.COLLECTION)
public record ParserCollectionConfig(
        UrlConfig urls, ScopeConfig scope, OrderConfig order, ContentConfig content, RevisitConfig revisits) {

    public static ParserCollectionConfig from(Settings settings) {
        return new ParserCollectionConfig(
                UrlConfig.from(settings),
                ScopeConfig.from(settings),
                OrderConfig.from(settings),
                ContentConfig.from(settings),
                RevisitConfig.from(settings));
    }
}
