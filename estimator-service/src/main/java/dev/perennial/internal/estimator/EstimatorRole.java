package dev.perennial.internal.estimator;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.StageRunner;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.PurgeMarks;
import java.time.InstantSource;

/** Runs the {@link EstimatorStage} on the observations topic. */
public final class EstimatorRole {
    /** A batch shares one write to the store and one send. */
    private static final int BATCH = 5_000;

    private EstimatorRole() {}

    public static RunningRole start(MessageBus bus, RowStore store, CollectionSource collections, InstantSource clock) {
        PurgeMarks purges = PurgeMarks.following(store, clock);
        return StageRunner.start(
                "estimator",
                bus,
                Topic.OBSERVATIONS,
                1,
                BATCH,
                () -> new EstimatorStage(store, collections, clock)
                        .after(batch -> purges.withoutPurgedVisits(batch, Observation::getPage, Observation::getSite)));
    }
}
