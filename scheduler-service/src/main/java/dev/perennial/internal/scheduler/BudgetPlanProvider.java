package dev.perennial.internal.scheduler;

import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.policy.budget.BudgetPlan;
import dev.perennial.internal.policy.budget.PricingConfig;
import dev.perennial.internal.policy.budget.SharedBudgetPlan;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a scheduler the {@link SharedBudgetPlan}. Also puts a new --budget in force, and warns if it is too small. */
final class BudgetPlanProvider {
    private static final Logger LOG = LoggerFactory.getLogger(BudgetPlanProvider.class);
    private static final long WARN_EVERY_MS = Duration.ofMinutes(10).toMillis();

    private final StatusRows statusRows;
    private final SharedBudgetPlan sharedPlan;
    private final InstantSource clock;
    private final double configuredBudget;
    private final boolean forCapture;
    private boolean configured;
    private long warnedAt;

    BudgetPlanProvider(RowStore store, PricingConfig pricing, boolean forCapture, InstantSource clock) {
        statusRows = new StatusRows(store);
        sharedPlan = new SharedBudgetPlan(pricing, statusRows::all, this::controls, clock);
        this.clock = clock;
        this.forCapture = forCapture;
        configuredBudget = pricing.budget().orElse(0.0);
    }

    /** Empty until the store has answered once. */
    Optional<BudgetPlan> current() {
        try {
            BudgetPlan plan = sharedPlan.current();
            plan.leastFeasibleBudget().ifPresent(this::warnBudgetTooSmall);
            return Optional.of(plan);
        } catch (UnavailableException e) {
            LOG.debug("There is no price yet: {}", e.getMessage());
            return Optional.empty();
        }
    }

    private Controls controls() {
        Controls controls = statusRows.controls();
        if (forCapture) {
            // A capture has a budget of its own, and leaves that of the crawl as it is.
            return controls.toBuilder().setBudgetPerSecond(configuredBudget).build();
        }
        if (!configured && controls.getConfiguredBudgetPerSecond() != configuredBudget) {
            controls = controls.toBuilder()
                    .setBudgetPerSecond(configuredBudget)
                    .setConfiguredBudgetPerSecond(configuredBudget)
                    .build();
            statusRows.setControls(controls, clock.instant());
        }
        configured = true;
        return controls;
    }

    private void warnBudgetTooSmall(double minBudget) {
        long now = clock.millis();
        if (!forCapture && now - warnedAt >= WARN_EVERY_MS) {
            warnedAt = now;
            long perDay = (long) Math.ceil(minBudget * Duration.ofDays(1).toSeconds());
            LOG.warn("The budget cannot visit every page within its longest interval; {}/d would", perDay);
        }
    }
}
