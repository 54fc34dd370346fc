package dev.perennial.internal.estimator;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.PipelineStage;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.budget.SharedBudgetPlan;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.StatusRows;
import java.time.InstantSource;
import java.util.List;

/**
 * Turns observations into outcomes. A visit is in the version index before its outcome is sent, so whoever follows an
 * event finds the version that it tells of.
 */
public final class EstimatorStage implements PipelineStage<Observation> {
    private final VisitEstimator visitEstimator;
    private final SharedBudgetPlan plan;
    private final VersionIndex index;
    private final SharedSearchRanking ranking;

    public EstimatorStage(RowStore store, EstimatorCollectionConfig collection, InstantSource clock) {
        visitEstimator = new VisitEstimator(collection.revisits());
        StatusRows statusRows = new StatusRows(store);
        plan = new SharedBudgetPlan(collection.pricing(), statusRows::all, statusRows::controls, clock);
        index = new VersionIndex(store);
        ranking =
                new SharedSearchRanking(store, collection.revisits().intervals().min(), clock);
    }

    @Override
    public void handle(List<Observation> batch, MessageSender sender) {
        FetchPrice current = plan.current().price();
        SearchBatch search = ranking.begin(batch);
        List<VisitEstimator.Result> results = batch.stream()
                .map(observation -> visitEstimator.estimate(observation, current, search))
                .toList();
        List<MessageEnvelope<SchedulerMessage>> outcomes =
                results.stream().map(result -> addressed(result.outcome())).toList();
        index.record(results.stream().map(VisitEstimator.Result::entry).toList());
        ranking.record(search);
        sender.sendAll(outcomes);
    }

    private static MessageEnvelope<SchedulerMessage> addressed(Outcome outcome) {
        return MessageEnvelope.toOwnerOf(
                PageUrls.hostOf(outcome.getPage().getUrl()),
                SchedulerMessage.newBuilder().setOutcome(outcome).build());
    }
}
