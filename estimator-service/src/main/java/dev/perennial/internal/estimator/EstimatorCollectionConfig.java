package dev.perennial.internal.estimator;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.budget.PricingConfig;

/** What an estimator needs to know about pages and sites. It has no settings of its process. */
@ConfigLevel(SettingLevel.COLLECTION)
public record EstimatorCollectionConfig(RevisitConfig revisits, PricingConfig pricing) {

    public static EstimatorCollectionConfig from(Settings settings) {
        return new EstimatorCollectionConfig(RevisitConfig.from(settings), PricingConfig.from(settings));
    }
}
