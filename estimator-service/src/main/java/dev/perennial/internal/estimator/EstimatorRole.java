package dev.perennial.internal.estimator;

import dev.perennial.internal.bus.Bus;
import dev.perennial.internal.bus.StageRunner;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.Role;
import dev.perennial.internal.store.Store;
import java.time.InstantSource;

/** Runs the {@link Estimator} on the observations topic. */
public final class EstimatorRole {
    /** A batch shares one write to the store and one send. */
    private static final int BATCH = 5_000;

    private EstimatorRole() {}

    public static Role start(Bus bus, Store store, EstimatorCollectionConfig collection, InstantSource clock) {
        return StageRunner.start(
                "estimator", bus, Topic.OBSERVATIONS, 1, BATCH, () -> new Estimator(store, collection, clock));
    }
}
