package dev.perennial.internal.policy;

import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.discovery.DiscoverySettings;
import dev.perennial.internal.policy.longevity.LongevityPolicy;
import java.time.Duration;
import java.util.List;

/** How the visits to a page are planned. */
@ConfigLevel(SettingLevel.COLLECTION)
public record RevisitConfig(
        IntervalConfig intervals,
        RevisitAim aim,
        EstimatorChoice estimator,
        List<PolicySettings.Rule<Float>> weights,
        List<PolicySettings.Rule<Duration>> fixedIntervals,
        LongevityPolicy.Method longevityMethod,
        int longevityRisk,
        boolean yieldLearning) {

    public static RevisitConfig from(Settings settings) {
        return new RevisitConfig(
                IntervalConfig.from(settings),
                settings.get(PolicySettings.AIM),
                settings.get(PolicySettings.ESTIMATOR),
                settings.get(PolicySettings.WEIGHTS),
                settings.get(PolicySettings.INTERVALS),
                settings.get(PolicySettings.LONGEVITY_METHOD),
                settings.get(PolicySettings.LONGEVITY_RISK),
                settings.get(DiscoverySettings.YIELD_LEARNING));
    }
}
