package dev.perennial.internal.policy.budget;

import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.PartitionStatus;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/**
 * The budget plan of each collection, which every scheduler and estimator derives from the same rows. Safe for use by
 * several threads.
 */
public final class CollectionPlans implements CollectionPrices {
    /** Each plan is solved again when it is a second old, but with many collections no more than this many a second. */
    private static final int SOLVES_PER_SECOND = 20;

    private record Solved(CrawlCollection version, BudgetPlan plan, long timeMs) {}

    private final Supplier<CollectionSet> collections;
    private final IntFunction<List<PartitionStatus>> reports;
    private final Supplier<Controls> controls;
    private final InstantSource clock;
    private final PerCollection<PricingConfig> configs = new PerCollection<>(PricingConfig::from);
    private final Map<Integer, Solved> plans = new HashMap<>();

    /** The controls are those of the collection "default". */
    public CollectionPlans(
            Supplier<CollectionSet> collections,
            IntFunction<List<PartitionStatus>> reports,
            Supplier<Controls> controls,
            InstantSource clock) {
        this.collections = collections;
        this.reports = reports;
        this.controls = controls;
        this.clock = clock;
    }

    @Override
    public FetchPrice priceOf(int collection) {
        return mayHaveBudget(collection) ? planOf(collection).price() : FetchPrice.DEFAULT;
    }

    /** A partition's part of the collection's budget, in fetches a second. Infinite without a budget. */
    public double shareOf(int collection, int partition) {
        return mayHaveBudget(collection) ? planOf(collection).shareOf(partition) : Double.POSITIVE_INFINITY;
    }

    /**
     * While the rows cannot be read, the last plan holds.
     *
     * @throws UnavailableException if they have never been read
     */
    public synchronized BudgetPlan planOf(int id) {
        CrawlCollection collection = collections.get().get(id);
        Solved last = plans.get(id);
        long now = clock.millis();
        long maxAgeMs = Math.max(1_000, 1_000L * plans.size() / SOLVES_PER_SECOND);
        if (last != null && last.version().equals(collection) && Math.abs(now - last.timeMs()) < maxAgeMs) {
            return last.plan();
        }
        BudgetPlan plan;
        try {
            plan = new PriceSolver(configs.of(collection))
                    .solve(
                            reports.apply(id),
                            id == CrawlCollection.DEFAULT_ID ? controls.get() : Controls.getDefaultInstance());
        } catch (UnavailableException e) {
            if (last == null) {
                throw e;
            }
            LoggerFactory.getLogger(CollectionPlans.class).debug("The price stays as it is: {}", e.getMessage());
            plan = last.plan();
        }
        plans.put(id, new Solved(collection, plan, now));
        return plan;
    }

    private boolean mayHaveBudget(int collection) {
        return collection == CrawlCollection.DEFAULT_ID
                || configs.of(collections.get().get(collection)).budget().isPresent();
    }
}
