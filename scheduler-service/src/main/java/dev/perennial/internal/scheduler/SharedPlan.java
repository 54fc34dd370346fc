package dev.perennial.internal.scheduler;

import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.Plan;
import dev.perennial.internal.policy.Pricing;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Statuses;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The price and the shares of the budget, which every scheduler derives from the same rows. */
final class SharedPlan {
    private static final Logger LOG = LoggerFactory.getLogger(SharedPlan.class);
    private static final long REFRESH_MS = 1_000;
    private static final long WARN_EVERY_MS = Duration.ofMinutes(10).toMillis();

    private final Statuses statuses;
    private final Pricing pricing;
    private final InstantSource clock;
    private final double configuredBudget;
    private @Nullable Plan plan;
    private long solvedAt;
    private long warnedAt;

    SharedPlan(Store store, Settings settings, InstantSource clock) {
        statuses = new Statuses(store);
        pricing = new Pricing(settings);
        this.clock = clock;
        configuredBudget = settings.get(CrawlSettings.BUDGET).orElse(0.0);
    }

    /** Empty until the store has answered once. While it does not, the last plan holds. */
    Optional<Plan> current() {
        long now = clock.millis();
        if (now - solvedAt >= REFRESH_MS || now < solvedAt) {
            solvedAt = now;
            try {
                plan = solve(now);
            } catch (UnavailableException e) {
                LOG.debug("The price stays as it is: {}", e.getMessage());
            }
        }
        return Optional.ofNullable(plan);
    }

    private Plan solve(long now) {
        Controls controls = statuses.controls();
        if (plan == null && controls.getConfiguredBudgetPerSecond() != configuredBudget) {
            controls = controls.toBuilder()
                    .setBudgetPerSecond(configuredBudget)
                    .setConfiguredBudgetPerSecond(configuredBudget)
                    .build();
            statuses.setControls(controls, clock.instant());
        }
        Plan solved = pricing.solve(statuses.all(), controls);
        if (solved.leastFeasibleBudget().isPresent() && now - warnedAt >= WARN_EVERY_MS) {
            warnedAt = now;
            LOG.warn("The budget cannot visit every page within its longest interval; {}/d would", (long)
                    Math.ceil(solved.leastFeasibleBudget().getAsDouble()
                            * Duration.ofDays(1).toSeconds()));
        }
        return solved;
    }
}
