package dev.perennial.internal.policy.budget;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.IntervalConfig;
import dev.perennial.internal.policy.discovery.DiscoverySettings;
import java.util.Optional;

/** What the price of a visit is solved for.
 *
 * @param budget in fetches a second
 * @param discoveryShare empty if it adapts to the crawl
 */
@ConfigLevel(SettingLevel.COLLECTION)
public record PricingConfig(IntervalConfig intervals, Optional<Double> budget, Optional<Double> discoveryShare) {

    public static PricingConfig from(Settings settings) {
        return new PricingConfig(
                IntervalConfig.from(settings),
                settings.get(CrawlSettings.BUDGET),
                settings.get(DiscoverySettings.SHARE));
    }

    public PricingConfig withIntervals(IntervalConfig other) {
        return new PricingConfig(other, budget, discoveryShare);
    }
}
