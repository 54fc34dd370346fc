package dev.perennial.internal.estimator;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.StageRunner;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.store.RowStore;
import java.time.InstantSource;

/** Runs the {@link EstimatorStage} on the observations topic. */
public final class EstimatorRole {
    /** A batch shares one write to the store and one send. */
    private static final int BATCH = 5_000;

    private EstimatorRole() {}

    public static RunningRole start(
            MessageBus bus, RowStore store, EstimatorCollectionConfig collection, InstantSource clock) {
        return StageRunner.start(
                "estimator", bus, Topic.OBSERVATIONS, 1, BATCH, () -> new EstimatorStage(store, collection, clock));
    }
}
