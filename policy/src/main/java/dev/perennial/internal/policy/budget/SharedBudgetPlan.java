package dev.perennial.internal.policy.budget;

import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.PartitionStatus;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The plan that every scheduler and estimator derives from the same rows, solved again when it is a second old. */
public final class SharedBudgetPlan {
    private static final Logger LOG = LoggerFactory.getLogger(SharedBudgetPlan.class);
    private static final long REFRESH_MS = 1_000;

    private final PriceSolver priceSolver;
    private final Supplier<List<PartitionStatus>> reports;
    private final Supplier<Controls> controls;
    private final InstantSource clock;
    private @Nullable BudgetPlan plan;
    private long solvedAt;

    public SharedBudgetPlan(
            PricingConfig config,
            Supplier<List<PartitionStatus>> reports,
            Supplier<Controls> controls,
            InstantSource clock) {
        priceSolver = new PriceSolver(config);
        this.reports = reports;
        this.controls = controls;
        this.clock = clock;
    }

    /**
     * While the rows cannot be read, the last plan holds.
     *
     * @throws UnavailableException if they have never been read
     */
    public BudgetPlan current() {
        long now = clock.millis();
        if (plan == null || Math.abs(now - solvedAt) >= REFRESH_MS) {
            solvedAt = now;
            try {
                plan = priceSolver.solve(reports.get(), controls.get());
            } catch (UnavailableException e) {
                if (plan == null) {
                    throw e;
                }
                LOG.debug("The price stays as it is: {}", e.getMessage());
            }
        }
        return plan;
    }
}
