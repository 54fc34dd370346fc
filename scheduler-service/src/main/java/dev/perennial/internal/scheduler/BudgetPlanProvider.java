package dev.perennial.internal.scheduler;

import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.policy.budget.BudgetPlan;
import dev.perennial.internal.policy.budget.CollectionPlans;
import dev.perennial.internal.policy.budget.PricingConfig;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.CollectionRows;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.time.InstantSource;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a scheduler the {@link CollectionPlans}. Also puts a new --budget in force, and warns if it is too small. */
final class BudgetPlanProvider {
    private static final Logger LOG = LoggerFactory.getLogger(BudgetPlanProvider.class);
    private static final long WARN_EVERY_MS = Duration.ofMinutes(10).toMillis();

    private final StatusRows statusRows;
    private final CollectionSource collections;
    private final CollectionPlans plans;
    private final PerCollection<PricingConfig> pricing = new PerCollection<>(PricingConfig::from);
    private final InstantSource clock;

    private final boolean forCapture;
    private double appliedBudget = Double.NaN;
    private long warnedAt;

    BudgetPlanProvider(RowStore store, CollectionSource collections, boolean forCapture, InstantSource clock) {
        statusRows = new StatusRows(store);
        this.collections = collections;
        CollectionRows rows = new CollectionRows(store);
        plans = new CollectionPlans(
                collections::current,
                id -> forCapture ? statusRows.all() : rows.reportsOf(collections.current(), id),
                this::controls,
                clock);
        this.clock = clock;
        this.forCapture = forCapture;
    }

    CollectionPlans plans() {
        return plans;
    }

    /** That of the collection "default". Empty until the store has answered once. */
    Optional<BudgetPlan> current() {
        try {
            BudgetPlan plan = plans.planOf(CrawlCollection.DEFAULT_ID);
            plan.leastFeasibleBudget().ifPresent(this::warnBudgetTooSmall);
            return Optional.of(plan);
        } catch (UnavailableException e) {
            LOG.debug("There is no price yet: {}", e.getMessage());
            return Optional.empty();
        }
    }

    private Controls controls() {
        double configuredBudget =
                pricing.of(collections.current().byDefault()).budget().orElse(0.0);
        Controls controls = statusRows.controls();
        if (forCapture) {
            // A capture has a budget of its own, and leaves that of the crawl as it is.
            return controls.toBuilder().setBudgetPerSecond(configuredBudget).build();
        }
        if (appliedBudget != configuredBudget && controls.getConfiguredBudgetPerSecond() != configuredBudget) {
            controls = controls.toBuilder()
                    .setBudgetPerSecond(configuredBudget)
                    .setConfiguredBudgetPerSecond(configuredBudget)
                    .build();
            statusRows.setControls(controls, clock.instant());
        }
        appliedBudget = configuredBudget;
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
