package dev.perennial.internal.estimator;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.PipelineStage;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.IntervalConfig;
import dev.perennial.internal.policy.budget.CollectionPlans;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.CollectionRows;
import dev.perennial.internal.store.views.StatusRows;
import java.time.InstantSource;
import java.util.List;
import java.util.function.Supplier;

/**
 * Turns observations into outcomes. A visit is in the version index before its outcome is sent, so whoever follows an
 * event finds the version that it tells of.
 */
public final class EstimatorStage implements PipelineStage<Observation> {
    private final VisitEstimator visitEstimator;
    private final CollectionSource collections;
    private final CollectionPlans plans;
    private final VersionIndex index;
    private final SharedSearchRanking ranking;

    public EstimatorStage(RowStore store, CollectionSource collections, InstantSource clock) {
        this.collections = collections;
        Supplier<CollectionSet> known = () -> collections.atLeast(0);
        visitEstimator = new VisitEstimator(known);
        CollectionRows rows = new CollectionRows(store);
        plans = new CollectionPlans(
                known, id -> rows.reportsOf(known.get(), id), new StatusRows(store)::controls, clock);
        index = new VersionIndex(store);
        ranking = new SharedSearchRanking(
                store, IntervalConfig.from(known.get().byDefault().settings()).min(), clock);
    }

    @Override
    public void handle(List<Observation> observations, MessageSender sender) {
        List<Observation> batch = observations.stream()
                .filter(observation -> !observation.getRobots())
                .toList();
        batch.forEach(observation -> collections.atLeast(observation.getSite().getCollectionsRevision()));
        SearchBatch search = ranking.begin(batch);
        List<VisitEstimator.Result> results = batch.stream()
                .map(observation -> visitEstimator.estimate(observation, plans, search))
                .toList();
        List<MessageEnvelope<SchedulerMessage>> outcomes =
                results.stream().map(result -> addressed(result.outcome())).toList();
        index.record(results.stream().flatMap(result -> result.entry().stream()).toList());
        index.recordRobots(observations.stream().filter(Observation::getRobots).toList());
        ranking.record(search);
        sender.sendAll(outcomes);
    }

    private static MessageEnvelope<SchedulerMessage> addressed(Outcome outcome) {
        return MessageEnvelope.toOwnerOf(
                PageUrls.hostOf(outcome.getPage().getUrl()),
                SchedulerMessage.newBuilder().setOutcome(outcome).build());
    }
}
